# Every key with its default. All are optional. To change some, copy this file to
# ~/.config/glooo/glooo.yml, or name your copy with -c.

model: cello        # a name, or a path counted from this file
morph_model: none   # the one that /morph leads to; likewise
assignment_file: "" # in a model folder of GLOOO_synth; empty for its fullest
tuning_hz: 440      # the frequency of A4, which is /pitch 69
intensity_scale: 1  # the /intensity of full strength; 127 suits patches for the original program
input_timeout_s: 0  # so long without any message releases the notes; 0 never does
num_voices: 16      # notes that sound at once, with those that ring out
num_partials: 256   # the most partials of one voice

# Start values for the controls that `glooo-synth --list-controls` shows.
controls:
  # art_mode: glissando
  # partial_active: [[1, off], [3, off]]

# Rules from a controller's own addresses to controls; binbong.yml and touchosc.yml have more.
mapping:
  # - {from: /fader, to: pitch, out: [36, 72]}

osc:
  enabled: true
  listen: 127.0.0.1  # 0.0.0.0 lets everybody on the network play
  allow: []          # only these other machines, as in [192.168.1.20, 10.0.0.0/8]; empty: all
  port: 5100         # 0 picks a free one
  reply_port: 0      # 0 answers to the port that asked

jack:
  name: glooo-synth
  server: ""         # empty: $JACK_DEFAULT_SERVER, or else the default server
  spread_work: true  # even load at periods under 2.7 ms, for 2.7 ms more delay
  autoconnect: true  # connects the monitor to the first two playback ports
  wait: false        # at the start, waits for a server if there is none
  reconnect: true    # after a server has stopped, waits for the next
  connect:           # made whenever the other port appears
    # partial_1..8: "mixer:in_1..8"
    # midi_in: "*:*Keystation*"

outputs:
  partial_groups: 80  # the number of partial ports
  grouping: direct    # or interleaved, log, or a list such as [1, 2-4, 5-80]
  # For debugging, as in the original program:
  partial_trajectories: false  # writes the partials' amplitudes to a file
  partial_output_path: .       # the folder of that file
  control_input: false         # prints each event
  statistical_data: false      # prints the recordings that the newest voice is mixed from

midi:
  enabled: true
  channels: auto      # all, but for a file's drums on 10; or 3, 1-16, [1, 3-5]
  mode: auto          # mono with a breath controller, else poly; or poly, mono
  bend_range: 2       # semitones to each side
  mpe_lower: 0        # member channels of the MPE zone above channel 1; usually 15
  mpe_upper: 0        # and of the one below channel 16
  mpe_bend_range: 48
  controllers:
    # 74: {to: noise_volume, range: [0.5, 2]}
    # pressure: breath

# Scala files that retune note numbers, counted from this file.
scala:
  scale: ""   # .scl
  keymap: ""  # .kbm

# Playing with a voice or an instrument.
follow:
  mode: ""             # off, features or timbre; empty: off, but features for --follow
  audio_in: false      # adds the port audio_in
  connect: ""          # adds it too, and connects it, as to system:capture_1
  gate_db: -55
  transpose: 0         # semitones
  calibration: ""      # a recording of the player's range, counted from this file; empty: learned live
  continuity: 10       # of timbre, in frames of 2.7 ms
  send_host: 127.0.0.1
  send_port: 0         # sends the features as OSC; 0: not at all

spatial:
  monitor: stereo      # or binaural, for headphones
  sofa: ""             # the ears of the binaural monitor, counted from this file; empty: KEMAR
  ambisonics_order: 0  # 1 to 5 adds the ports ambi_0 and up
  renderers:           # are told where each port is; ssr.yml and its neighbours are ready to use
    # - spatgris
    # - {preset: adm-osc, host: 127.0.0.1, port: 9000}
