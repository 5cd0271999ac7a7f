# The SoundScape Renderer 0.6, started before or after the synth:
#   ssr-vbap --ip-server=4711 --input-prefix= -s /usr/share/ssr/reproduction_setups/8channels.asd
#   glooo-synth -c ssr
#
# The synth empties SSR's scene, and makes a source for each port. SSR makes the JACK connections,
# but only with the empty --input-prefix. It listens on every interface of its machine.

controls:
  spatial/distance: 3  # behind the loudspeakers

spatial:
  renderers:
    - preset: ssr
      host: 127.0.0.1
      port: 4711

jack:
  autoconnect: false  # the renderer has the loudspeakers
