title: A tablet shrinks as it dissolves in a flask
mesh: { file: flask.msh }
time: { end: 1, slabs: 10 }
space: { order: 2 }
domain:
  complement:
    ball: { center: [0, -0.3], radius: 0.4 - 0.2*t, name: tablet }
equation: { diffusion: 0.5 }
initial: 0
boundary:
  - { on: tablet, dirichlet: 1 }
  - { on: mouth, dirichlet: 0 }
report:
  integrals: { solute: u }
