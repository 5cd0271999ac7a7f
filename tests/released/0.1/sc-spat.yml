# SC_Spat in SuperCollider: glooo-synth -c sc-spat
# Start it with 32 inputs; with more, raise partial_groups and the ranges below.
# Its messages were checked against a local receiver, not with the renderer itself.

outputs:
  partial_groups: 8  # with the 24 noise bands, 32 sources
  grouping: log

spatial:
  renderers:
    - preset: sc-spat
      host: 127.0.0.1
      port: 7878

jack:
  autoconnect: false  # the renderer has the loudspeakers
  connect:            # jack_lsp shows what its ports are called on your machine
    partial_1..8: "SuperCollider:in_1..8"
    noise_1..24: "SuperCollider:in_9..32"
