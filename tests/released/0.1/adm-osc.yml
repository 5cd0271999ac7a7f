# A renderer that speaks ADM-OSC 1.0: glooo-synth -c adm-osc
# Objects 1 to 64 are the ports. Put the renderer's JACK name in place of "renderer".
# Its messages were checked against a local receiver, not with the renderer itself.

outputs:
  partial_groups: 40  # with the 24 noise bands, 64 sources
  grouping: log

spatial:
  renderers:
    - preset: adm-osc
      host: 127.0.0.1
      port: 4001

jack:
  autoconnect: false  # the renderer has the loudspeakers
  connect:            # jack_lsp shows what its ports are called on your machine
    partial_1..40: "renderer:in_1..40"
    noise_1..24: "renderer:in_41..64"
