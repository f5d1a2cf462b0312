"""A flat four-node shell, computed for many elements at once.

- Membrane: bilinear, with four incompatible modes (Wilson; Taylor's correction), so that a web
  bends in its own plane without locking.
- Bending: Reissner-Mindlin, with the assumed transverse shear of MITC4 (Dvorkin and Bathe).
- Drilling: the rotation about the normal is tied to the membrane's own rotation by a penalty
  (Hughes and Brezzi). No spring goes to ground, so no moment leaks.
- Warping, mid-surface offsets and ties are all rigid arms, from the node that carries the
  freedoms to the corner of the flat element.

Integration is 2 x 2. Trapezoids lock in membrane bending, as all such elements do: keep webs
rectangular. Every step is analytic, so complex input gives exact derivatives by a complex step.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.model import Array, rigid_arms

# As a fraction of G t. Softer converges to a wrong answer; stiffer locks coarse curved meshes.
DRILLING = 0.1
SHEAR_FACTOR = 5 / 6

CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
GAUSS = CORNERS / np.sqrt(3)
CENTRE = np.zeros((1, 2))
# Where MITC4 samples the shear along the first natural axis, then along the second.
_TYING = np.array([[0.0, -1.0], [0.0, 1.0], [-1.0, 0.0], [1.0, 0.0]])

_IN_PLANE = [6 * corner + d for corner in range(4) for d in (0, 1, 5)]  # u, v, rz of each corner
_OUT_OF_PLANE = [6 * corner + d for corner in range(4) for d in (2, 3, 4)]  # w, rx, ry


def shape_functions(points: Array) -> Array:
    """(points, 4)"""
    return np.asarray((1 + points[:, None] * CORNERS).prod(axis=-1) / 4)


def _natural_gradients(points: Array) -> Array:
    """(points, 2, 4)"""
    return np.asarray(CORNERS.T * (1 + points[:, ::-1, None] * CORNERS.T[::-1]) / 4)


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True)))


def _transposed(matrices: Array) -> Array:
    return matrices.swapaxes(-1, -2)


def _invert(jacobians: Array) -> tuple[Array, Array]:
    a, b, c, d = (jacobians[..., i, j] for i in (0, 1) for j in (0, 1))
    determinant = a * d - b * c
    adjugate = np.stack([d, -b, -c, a], axis=-1).reshape(jacobians.shape)
    return adjugate / determinant[..., None, None], determinant


def _integrate(strains: Array, rigidity: Array, weights: Array) -> Array:
    """The sum over points of weight x strainsᵀ rigidity strains."""
    shape = (len(strains), -1, strains.shape[-1])
    stresses = rigidity[:, None] @ strains * weights[..., None, None]
    return _transposed(strains.reshape(shape)) @ stresses.reshape(shape)


def _plane_strains(gradients: Array) -> tuple[Array, Array]:
    """e1, e2, the shear strain and minus the rotation, for unit u and for unit v of each node."""
    along, across = gradients[..., 0, :], gradients[..., 1, :]
    zero = np.zeros_like(along)
    return (
        np.stack([along, zero, across, across / 2], axis=-2),
        np.stack([zero, across, along, -along / 2], axis=-2),
    )


@dataclass(frozen=True, eq=False)
class Shells:
    corners: Array  # (elements, 4, 3)
    carriers: Array  # (elements, 4, 3): the nodes whose freedoms move those corners
    thickness: Array
    offset: Array
    elasticity: Array

    @cached_property
    def axes(self) -> Array:
        """(elements, 3, 3): axis 1, axis 2 and the normal, as rows."""
        corners = self.corners
        normal = _unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
        faces_x = np.abs(normal[:, :1].real) > np.cos(np.radians(0.1))
        reference = np.where(faces_x, [0.0, 0.0, 1.0], [1.0, 0.0, 0.0])
        first = _unit(reference - normal * (reference * normal).sum(axis=1, keepdims=True))
        return np.stack([first, np.cross(normal, first), normal], axis=1)

    @cached_property
    def _local_corners(self) -> Array:
        centred: Array = self.corners - self.corners.mean(axis=1, keepdims=True)
        return centred @ _transposed(self.axes)

    @cached_property
    def arms(self) -> Array:
        """(elements, 4, 3): from each carrier to its corner of the flat mid-surface."""
        lift = self.offset[:, None] - self._local_corners[..., 2]
        return np.asarray(self.corners - self.carriers + lift[..., None] * self.axes[:, None, 2])

    @cached_property
    def to_local(self) -> Array:
        """(elements, 24, 24): local freedoms of the flat mid-surface from the carriers' own."""
        links = rigid_arms(self.arms).reshape(-1, 4, 2, 3, 6)
        turned = (self.axes[:, None, None] @ links).reshape(-1, 4, 6, 6)
        whole = np.zeros((len(turned), 4, 6, 4, 6), dtype=turned.dtype)
        for corner in range(4):
            whole[:, corner, :, corner] = turned[:, corner]
        return whole.reshape(-1, 24, 24)

    @cached_property
    def plane_stress(self) -> Array:
        """(elements, 3, 3)"""
        along, across, poisson, shear = self.elasticity.T
        scale = 1 / (1 - poisson**2 * across / along)
        coupling, zero = poisson * across * scale, np.zeros_like(along)
        rows = [along * scale, coupling, zero, coupling, across * scale, zero, zero, zero, shear]
        return np.stack(rows, axis=-1).reshape(-1, 3, 3)

    def _jacobians(self, points: Array) -> Array:
        return _natural_gradients(points) @ self._local_corners[:, None, :, :2]

    def gradients(self, points: Array) -> tuple[Array, Array]:
        """Those of the shape functions, (elements, points, 2, 4), and the Jacobian determinants.

        At the Gauss points the determinants are the areas that the points stand for.
        """
        inverse, determinant = _invert(self._jacobians(points))
        return inverse @ _natural_gradients(points), determinant

    def misshapen(self) -> Array:
        """True where an element is folded, concave or has no area."""
        with np.errstate(all="ignore"):
            return np.asarray(~(self.gradients(CORNERS)[1] > 0).all(axis=1))

    def stiffness(self) -> Array:
        """(elements, 24, 24), on the carriers' global freedoms."""
        gradients, areas = self.gradients(GAUSS)
        membrane, plate = self._membrane(gradients, areas), self._plate(gradients, areas)
        in_plane, out_of_plane = self.to_local[:, _IN_PLANE], self.to_local[:, _OUT_OF_PLANE]
        return (
            _transposed(in_plane) @ membrane @ in_plane
            + _transposed(out_of_plane) @ plate @ out_of_plane
        )

    def stress_operator(self, height: float = 0.0) -> Array:
        """(elements, 3, 24): s1, s2 and s12 at the centre, where the incompatible modes vanish.

        `height` runs from -1 at the bottom face to 1 at the top.
        """
        gradients = self.gradients(CENTRE)[0]
        stretch = _membrane_strains(gradients, CENTRE)[:, 0, :3] @ self.to_local[:, _IN_PLANE]
        curvature = _curvatures(gradients)[:, 0] @ self.to_local[:, _OUT_OF_PLANE]
        lever = height * self.thickness[:, None, None] / 2
        return self.plane_stress @ (stretch + lever * curvature)

    def _membrane(self, gradients: Array, areas: Array) -> Array:
        inverse, centre_area = _invert(self._jacobians(CENTRE))
        bubbles = inverse * (-2 * GAUSS[:, None]) * (centre_area / areas)[..., None, None]
        strains = np.concatenate(
            [_membrane_strains(gradients, GAUSS), *_plane_strains(bubbles)], axis=-1
        )
        rigidity = np.zeros((len(areas), 4, 4), dtype=self.plane_stress.dtype)
        rigidity[:, :3, :3] = self.plane_stress
        rigidity[:, 3, 3] = DRILLING * self.elasticity[:, 3]
        full = _integrate(strains, rigidity, areas * self.thickness[:, None])
        condensed = full[:, :12, 12:] @ np.linalg.solve(full[:, 12:, 12:], full[:, 12:, :12])
        return full[:, :12, :12] - condensed

    def _plate(self, gradients: Array, areas: Array) -> Array:
        volumes = areas * self.thickness[:, None]
        bending = _integrate(
            _curvatures(gradients), self.plane_stress, volumes * self.thickness[:, None] ** 2 / 12
        )
        rigidity = SHEAR_FACTOR * self.elasticity[:, 3, None, None] * np.eye(2)
        return bending + _integrate(self._transverse_shears(), rigidity, volumes)

    def _transverse_shears(self) -> Array:
        """(elements, Gauss points, 2, 12)"""
        point, axis = np.arange(4), np.array([0, 0, 1, 1])
        tangents = self._jacobians(_TYING)[:, point, axis]
        shapes = shape_functions(_TYING)
        slope = np.broadcast_to(_natural_gradients(_TYING)[point, axis], (len(tangents), 4, 4))
        sampled = np.stack(
            [slope, -shapes * tangents[..., 1:], shapes * tangents[..., :1]], axis=-1
        ).reshape(-1, 1, 4, 12)
        blend = np.zeros((4, 2, 4))
        blend[:, axis, point] = (1 + GAUSS @ _TYING.T) / 2
        return np.asarray(_invert(self._jacobians(GAUSS))[0] @ blend @ sampled)


def _membrane_strains(gradients: Array, points: Array) -> Array:
    """(elements, points, 4, 12). The last strain is the drilling rotation less the membrane's."""
    by_u, by_v = _plane_strains(gradients)
    by_rotation = np.zeros_like(by_u)
    by_rotation[..., 3, :] = shape_functions(points)
    return np.stack([by_u, by_v, by_rotation], axis=-1).reshape(*by_u.shape[:-1], 12)


def _curvatures(gradients: Array) -> Array:
    """(elements, points, 3, 12). At height z the normal moves u = z ry and v = -z rx."""
    by_u, by_v = (strains[..., :3, :] for strains in _plane_strains(gradients))
    return np.stack([np.zeros_like(by_u), -by_v, by_u], axis=-1).reshape(*by_u.shape[:-1], 12)
