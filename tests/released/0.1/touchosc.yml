# TouchOSC with its stock layout "Simple": glooo-synth -c touchosc
# In the app, set the host to this machine's address and the outgoing port to 5100.
#
# Page 1: faders 1 to 4 are intensity, pitch, vibrato and noise; the wide one is the volume.
# Page 2: the 16 pads are the semitones from C3.
# Page 3: the XY pad is pitch one way and intensity the other; slide to the edge to end the note.
# On each page, toggle 1 is glissando, 2 holds the sound still, 3 mutes the noise, 4 silences all.
#
# The addresses are those that other programs for this layout use, except the wide fader's, which
# is unconfirmed. Not tried with the app: if the XY pad is turned the wrong way, swap its arguments.

osc:
  listen: 0.0.0.0
  allow: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16]

mapping:
  - {from: /1/fader1, to: intensity}
  - {from: /1/fader2, to: pitch, out: [36, 72], step: 1}
  - {from: /1/fader3, to: vibrato_depth, out: [0, 50]}
  - {from: /1/fader4, to: noise_volume, out: [0, 2]}
  - {from: /1/fader5, to: master_volume, out: [0, 2], curve: 2}

  - {from: /2/push1, to: note 48, out: [0, 90]}
  - {from: /2/push2, to: note 49, out: [0, 90]}
  - {from: /2/push3, to: note 50, out: [0, 90]}
  - {from: /2/push4, to: note 51, out: [0, 90]}
  - {from: /2/push5, to: note 52, out: [0, 90]}
  - {from: /2/push6, to: note 53, out: [0, 90]}
  - {from: /2/push7, to: note 54, out: [0, 90]}
  - {from: /2/push8, to: note 55, out: [0, 90]}
  - {from: /2/push9, to: note 56, out: [0, 90]}
  - {from: /2/push10, to: note 57, out: [0, 90]}
  - {from: /2/push11, to: note 58, out: [0, 90]}
  - {from: /2/push12, to: note 59, out: [0, 90]}
  - {from: /2/push13, to: note 60, out: [0, 90]}
  - {from: /2/push14, to: note 61, out: [0, 90]}
  - {from: /2/push15, to: note 62, out: [0, 90]}
  - {from: /2/push16, to: note 63, out: [0, 90]}

  - {from: /3/xy, argument: 1, to: pitch, out: [36, 72]}
  - {from: /3/xy, argument: 2, to: intensity, in: [0.05, 1]}

  - {from: /?/toggle1, to: art_mode, out: [legato, glissando]}
  - {from: /?/toggle2, to: random_depth, out: [1, 0]}
  - {from: /?/toggle2, to: drift_depth, out: [1, 0]}
  - {from: /?/toggle3, to: noise_volume, out: [1, 0]}
  - {from: /?/toggle4, to: panic, curve: zones, out: [1, 1]}  # whichever way it flips

  # Page changes, page 4's grid, touch messages, and what the app sends by itself.
  - {from: /?, to: nothing}
  - {from: /4/multitoggle/*/*, to: nothing}
  - {from: //z, to: nothing}
  - {from: "/{ping,accxyz}", to: nothing}
