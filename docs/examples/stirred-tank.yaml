title: A hot stirrer makes half a turn in a round tank
let:
  omega: pi
mesh: { min: [-1.05, -1.05, 0], max: [1.05, 1.05, 1], cells: [17, 17, 8] }
time: { end: 1, slabs: 16 }
domain:
  difference:
    - levelset: { function: x^2 + y^2 - 1, name: tank }
    - move:
        shape: { stl: { file: stirrer.stl, name: stirrer } }
        rotate: { angle: omega*t, axis: [0, 0, 1] }
equation:
  diffusion: 0.3
  # The liquid turns with the stirrer, as a rigid body.
  velocity: [-omega*y, omega*x, 0]
initial: 0
boundary:
  # It warms up gradually, since a sudden step would make a layer thinner than these cells.
  - { on: stirrer, dirichlet: 1 - exp(-4*t) }
stabilisation: face
report:
  integrals: { heat: u }
  probes: { side: [0.85, 0, 0.3] }
