# A small orchestra around the listener, on MIDI channels 1 to 8.
# demo-orchestra.score is a piece for it.

instruments:
  - model: flute
    channels: 1
    controls: {spatial/azimuth: 50, spatial/spread: 0.1}
    outputs: {partial_groups: 8, noise_groups: 2}
  - model: oboe
    channels: 2
    controls: {spatial/azimuth: -50, spatial/spread: 0.1}
  - model: clarinet
    channels: 3
    controls: {spatial/azimuth: 15, spatial/spread: 0.1, volume: 0.7}
  - model: bassoon
    channels: 4
    controls: {spatial/azimuth: -15, spatial/spread: 0.1, volume: 0.8}
  - model: horn
    channels: 5
    controls: {spatial/azimuth: 150, spatial/spread: 0.2, volume: 0.6}
  - model: violin
    channels: 6
    controls: {spatial/azimuth: 35, spatial/spread: 0.3, players: 8}
  - model: cello
    channels: 7
    controls: {spatial/azimuth: -40, spatial/spread: 0.3, players: 4}
  - model: harp
    channels: 8
    controls: {spatial/azimuth: 150, spatial/spread: 0.1}
