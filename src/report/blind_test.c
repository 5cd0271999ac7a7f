#include "report/blind_test.h"

#include "report/html.h"

/* PAIRS holds [recording, model]. Order and sides are drawn anew for each test, and never reach the
 * document; nor does the score before the end, or the listener would learn as they go. */
/* clang-format off */
static const char SCRIPT[] =
    "const byId = id => document.getElementById(id);\n"
    "const [start, trial, status] = ['start', 'trial', 'status'].map(byId);\n"
    "const plays = [byId('play-a'), byId('play-b')], picks = [byId('pick-a'), byId('pick-b')];\n"
    "const player = new Audio();\n"
    "let trials = [], answered = 0, right = 0, heard = new Set();\n"
    "const randomBelow = n => crypto.getRandomValues(new Uint32Array(1))[0] % n;\n"
    "const pauseAll = but => [player, ...document.querySelectorAll('audio')]\n"
    "  .forEach(audio => audio === but || audio.pause());\n"
    "// The probability that guessing gets at least `least` of `count` right.\n"
    "function chance(least, count) {\n"
    "  let ways = 1, sum = 0;\n"
    "  for (let k = count; k >= least; k--) { sum += ways; ways *= k / (count - k + 1); }\n"
    "  return sum / 2 ** count;\n"
    "}\n"
    "function score() {\n"
    "  const p = chance(right, answered);\n"
    "  const verdict = chance(answered, answered) >= 0.05 ? 'These notes are too few to beat chance.'\n"
    "    : p < 0.05 ? 'That beats chance: you can tell them apart.' : 'That does not beat chance.';\n"
    "  return `You found the recording in ${right} of ${answered}. ${verdict} ` +\n"
    "    `Guessing does as well in ${p < 0.001 ? 'under 0.1' : (100 * p).toFixed(1)}% of tests.`;\n"
    "}\n"
    "function next() {\n"
    "  const isOver = answered === trials.length;\n"
    "  pauseAll();\n"
    "  heard = new Set();\n"
    "  picks.forEach(button => button.disabled = true);\n"
    "  trial.hidden = isOver;\n"
    "  start.hidden = !isOver;\n"
    "  status.textContent = isOver ? score()\n"
    "    : `Note ${answered + 1} of ${trials.length}. Play both, then choose.`;\n"
    "  (isOver ? start : plays[0]).focus();\n"
    "}\n"
    "start.onclick = () => {\n"
    "  trials = [];\n"
    "  for (const pair of PAIRS) {\n"
    "    trials.splice(randomBelow(trials.length + 1), 0, {pair, recorded: randomBelow(2)});\n"
    "  }\n"
    "  answered = right = 0;\n"
    "  start.textContent = 'Start again';\n"
    "  next();\n"
    "};\n"
    "plays.forEach((button, side) => button.onclick = () => {\n"
    "  const {pair, recorded} = trials[answered];\n"
    "  pauseAll();\n"
    "  player.src = pair[side === recorded ? 0 : 1];\n"
    "  player.play().catch(error => {\n"
    "    if (error.name !== 'AbortError') status.textContent = 'This browser cannot play the sound.';\n"
    "  });\n"
    "  heard.add(side);\n"
    "  picks.forEach(pick => pick.disabled = heard.size < 2);\n"
    "});\n"
    "picks.forEach((button, side) => button.onclick = () => {\n"
    "  right += side === trials[answered++].recorded;\n"
    "  next();\n"
    "});\n"
    "document.addEventListener('play', event => pauseAll(event.target), true);\n"
    "document.addEventListener('keydown', event => {\n"
    "  const button = {1: plays[0], 2: plays[1], a: picks[0], b: picks[1]}[event.key.toLowerCase()];\n"
    "  const isPlain = !(event.ctrlKey || event.altKey || event.metaKey || event.repeat);\n"
    "  if (button && isPlain && !trial.hidden) button.click();\n"
    "});\n";
/* clang-format on */

void section_blind_test(FILE *stream, const Listening *listening) {
    html_begin_section(
        stream, "test", "Which is which?",
        "You hear each note as recorded and as the model plays it, in a random order. Say which is "
        "the recording; your score comes at the end. The keys <kbd>1</kbd> and <kbd>2</kbd> play, "
        "and <kbd>A</kbd> and <kbd>B</kbd> choose.");
    html_print(
        stream,
        "<div><button id='start'>Start the test</button><div id='trial' hidden>"
        "<button id='play-a'>&#9654; Play A</button><button id='play-b'>&#9654; Play B</button>"
        "<button id='pick-a'>A is the recording</button>"
        "<button id='pick-b'>B is the recording</button></div><p id='status' role='status'></p>"
        "<noscript>The test needs JavaScript.</noscript></div>\n<script>{\nconst PAIRS = [\n");
    for (size_t i = 0; i < listening->pair_count; i++) {
        if (listening->pairs[i].is_tested) {
            html_print(stream, "['");
            html_mp3_url(stream, listening->pairs[i].recording);
            html_print(stream, "',\n'");
            html_mp3_url(stream, listening->pairs[i].model);
            html_print(stream, "'],\n");
        }
    }
    html_print(stream, "];\n%s}</script>\n", SCRIPT);
    html_end_section(stream);
}
