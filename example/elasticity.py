"""A clamped block from scikit-fem sags under its own weight. SciPy's CG solves it with MLRSAI."""

import numpy as np
import scipy.sparse.linalg
import skfem
from skfem.models.elasticity import lame_parameters, linear_elasticity

import ifpack2rsai

mesh = skfem.MeshHex.init_tensor(np.linspace(0, 4, 33), np.linspace(0, 1, 9), np.linspace(0, 1, 9))
basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementHex1()), intorder=2)
stiffness = linear_elasticity(*lame_parameters(1e3, 0.3)).assemble(basis)
weight = skfem.LinearForm(lambda v, _: -v[2]).assemble(basis)
A, b = skfem.enforce(stiffness, weight, D=basis.get_dofs(lambda x: x[0] == 0))

M = ifpack2rsai.MLRSAI(A, block_size=3, coordinates=mesh.p.T)
iterates: list[object] = []
x, info = scipy.sparse.linalg.cg(A, b, M=M, atol=0, callback=iterates.append)

print(M)
print(f"{len(iterates)} iterations, residual {np.linalg.norm(b - A @ x) / np.linalg.norm(b):.1e}")
print(f"Deflection of the tip: {-x[2::3].min():.3f}")
raise SystemExit(info)
