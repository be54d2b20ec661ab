title: A rising drop loses its solute
let:
  radius: 0.25
  rise: 0.5 # the drop's speed
  cy: 0.5 + rise*t
  Y: y - cy
  s: (x^2 + Y^2)/radius^2
  # Potential flow round the drop, and a pair of vortices within it. Both follow its surface.
  across: 's < 1 ? 2*x*Y/radius^2 : 2*x*Y/(radius*s)^2'
  along: 's < 1 ? 2 - s - 2*x^2/radius^2 : (Y^2 - x^2)/(radius*s)^2'
mesh: { min: [-0.75, 0], max: [0.75, 2.5], cells: [30, 50] }
time: { end: 3, slabs: 60, order: 1 }
space: { order: 2 }
domain:
  ball: { center: [0, cy], radius: radius }
equation:
  type: two-phase
  diffusion: [0.004, 0.008]
  henry: [1, 2] # at rest, the drop holds twice the concentration of the liquid
  velocity: [rise*across, rise*along]
initial: [1, 0]
boundary:
  # Far from the drop the liquid is clean.
  - { on: walls, dirichlet: 0 }
report:
  integrals: { total: u, drop: u*inside }
  probes: { centre: [0, cy] }
