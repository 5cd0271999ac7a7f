# Third-order AmbiX into a decoder, such as IEM's AllRADecoder: glooo-synth -c ambisonics
# Set the decoder's input to ACN and SN3D.

spatial:
  ambisonics_order: 3

jack:
  autoconnect: false  # the decoder has the loudspeakers
  connect:            # jack_lsp shows what its ports are called on your machine
    ambi_0..15: "AllRADecoder:in_1..16"
