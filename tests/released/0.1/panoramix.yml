# Panoramix: glooo-synth -c panoramix
# Make 32 mono tracks, and switch its OSC input on. The address and the port are unconfirmed.
# Its messages were checked against a local receiver, not with the renderer itself.

outputs:
  partial_groups: 8  # with the 24 noise bands, 32 sources
  grouping: log

spatial:
  renderers:
    - preset: panoramix
      host: 127.0.0.1
      port: 4002

jack:
  autoconnect: false  # the renderer has the loudspeakers
  connect:            # jack_lsp shows what its ports are called on your machine
    partial_1..8: "panoramix:in_1..8"
    noise_1..24: "panoramix:in_9..32"
