# The BINBONG MK II: glooo-synth -c binbong -p PORT, with the port that its firmware sends to.
#
# The four valves count in binary from C (index finger alone) to the D of the next octave, a swipe
# along the ribbon changes the octave, the pad is the bow, and rolling the device adds vibrato.
# The sound is where the device points.
#
# The addresses are those of tables 9.2 to 9.6 in Henrik von Coler's thesis on GLOOO (2021). The
# part after /bong/ is the device's number; put it in place of the * to tell several apart.
# - Also found in the firmware (github.com/anwaldt/binbong): valve/N and pad/N from 0 to 1, and
#   orientation/roll and orientation/pitch in degrees.
# - In the thesis only: orientation/yaw and ribbon/octave. Without the second, the
#   pitch stays in the octave from C3.
# - Not used, as the thesis and the firmware's versions disagree on them: note, intensity,
#   ribbon/position and ribbon/pressure.
# - Not tried with a device. The forces at which a valve closes and the pad begins are guesses,
#   and so are the directions of the three angles.

osc:
  listen: 0.0.0.0
  allow: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16]

mapping:
  - to: pitch
    sum:
      - sum:  # a valve closes halfway through its `in`
          - {from: /bong/*/valve/1, in: [0, 0.2], curve: zones, out: [0, 1]}
          - {from: /bong/*/valve/2, in: [0, 0.2], curve: zones, out: [0, 2]}
          - {from: /bong/*/valve/3, in: [0, 0.2], curve: zones, out: [0, 4]}
          - {from: /bong/*/valve/4, in: [0, 0.2], curve: zones, out: [0, 8]}
        in: [1, 15]
        outside: ignore  # with all valves open, the last pitch holds
        out: [48, 62]
      - {from: /bong/*/ribbon/octave, in: [-5, 5], out: [-60, 60]}

  - to: intensity
    sum: [/bong/*/pad/1, /bong/*/pad/2, /bong/*/pad/3, /bong/*/pad/4]
    in: [0.1, 4]

  - {from: /bong/*/orientation/roll, to: vibrato_depth, in: [10, 90], out: [0, 40]}
  - {from: /bong/*/orientation/yaw, to: spatial/azimuth}
  - {from: /bong/*/orientation/pitch, to: spatial/elevation}

  - {from: /bong//*, to: nothing}
  - {from: /id/*, to: nothing}
