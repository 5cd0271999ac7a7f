# SeamLess, through its OSC router osc-kreuz: glooo-synth -c seamless
# The sound goes to sources 1 to 64. Put the JACK name of their inputs in place of "seamless",
# and set their sends to Ambisonics or WFS there.
# Its messages were checked against a local receiver, not with the renderer itself.

outputs:
  partial_groups: 40  # with the 24 noise bands, 64 sources
  grouping: log

spatial:
  renderers:
    - preset: seamless
      host: 127.0.0.1
      port: 4455

jack:
  autoconnect: false  # the renderer has the loudspeakers
  connect:            # jack_lsp shows what its ports are called on your machine
    partial_1..40: "seamless:in_1..40"
    noise_1..24: "seamless:in_41..64"
