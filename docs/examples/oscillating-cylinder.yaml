title: A cylinder oscillates in still water (Re = 100, KC = 5)
let:
  amplitude: 5/(2*pi) # in diameters, so that the top speed is 1
  omega: 2*pi/5
  cx: -amplitude*cos(omega*t)
mesh: { min: [-3.5, -2], max: [3.5, 2], cells: [42, 24] }
time: { end: 5, slabs: 30, order: 1 }
space: { order: 2 }
domain:
  complement:
    ball: { center: [cx, 0], radius: 0.5, name: cylinder }
equation: { type: navier-stokes, viscosity: 0.01, supg: true }
boundary:
  - { on: walls, dirichlet: [0, 0] }
  - { on: cylinder, dirichlet: [amplitude*omega*sin(omega*t), 0] }
report:
  forces: [cylinder]
  integrals: { energy: (ux^2 + uy^2)/2 }
  probes: { beside: [0, 1] }
