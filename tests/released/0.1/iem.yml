# The IEM MultiEncoder: glooo-synth -c iem
# Set it to 64 inputs, and let it listen for OSC on port 9000. It has no distance.
# Its messages were checked against a local receiver, not with the renderer itself.

outputs:
  partial_groups: 40  # with the 24 noise bands, 64 sources
  grouping: log

spatial:
  renderers:
    - preset: iem
      host: 127.0.0.1
      port: 9000

jack:
  autoconnect: false  # the renderer has the loudspeakers
  connect:            # jack_lsp shows what its ports are called on your machine
    partial_1..40: "MultiEncoder:in_1..40"
    noise_1..24: "MultiEncoder:in_41..64"
