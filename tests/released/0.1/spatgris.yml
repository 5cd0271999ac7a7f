# SpatGRIS with JACK as its audio device: glooo-synth -c spatgris
# Give its project 104 sources. A distance of 1 m is the dome's surface.
# Its messages were checked against a local receiver, not with the renderer itself.

spatial:
  renderers:
    - preset: spatgris
      host: 127.0.0.1
      port: 18032

jack:
  autoconnect: false  # the renderer has the loudspeakers
  connect:            # jack_lsp shows what its ports are called on your machine
    partial_1..80: "SpatGRIS:in_1..80"
    noise_1..24: "SpatGRIS:in_81..104"
