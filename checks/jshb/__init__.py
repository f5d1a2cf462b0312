"""The Japanese Specifications for Highway Bridges. docs/jshb.md says how sure each rule is."""
