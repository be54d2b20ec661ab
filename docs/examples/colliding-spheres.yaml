title: Two spheres merge, exchange mass and part again
mesh: { min: [-0.6, -1.35, -0.6], max: [0.6, 1.35, 0.6], cells: [12, 28, 12] }
time: { end: 1.5, slabs: 20 }
domain:
  union:
    - ball: { center: [0, t - 0.75, 0], radius: 0.5 }
    - ball: { center: [0, 0.75 - t, 0], radius: 0.5 }
equation:
  diffusion: 0.1
  # Some quadrature points lie on y = 0, where round-off must not pick a side.
  velocity: [0, (abs(y) > 1e-12)*sign(y)*sign(t - 0.75), 0]
initial: sign(y)
report:
  integrals: { mass: u, energy: u^2 }
  probes: { upper: [0, 0.75, 0] }
