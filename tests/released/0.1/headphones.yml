# The instrument around your head: glooo-synth -c headphones

spatial:
  monitor: binaural
  # sofa: my-ears.sofa
