#include "report/html.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/utf8.h"

#include <stdarg.h>
#include <string.h>

static const char *const STYLE[] = {
    ":root{color-scheme:light dark;--page:#f5f3ee;--card:#fff;--ink:#1d2330;--soft:#5d6575;"
    "--rule:#e5e3dd;--warn:#b3470f;--c0:#3d56b8;--c1:#1f8fc0;--c2:#1b9c7c;--c3:#9c9412;"
    "--c4:#e07f10;--c5:#cf3a45}",
    "@media(prefers-color-scheme:dark){:root{--page:#12151b;--card:#1b2029;--ink:#e7e9ee;"
    "--soft:#9ba3b4;--rule:#2d3441;--warn:#ffa36b;--c0:#8499f5;--c1:#52bbe8;--c2:#43cba6;"
    "--c3:#cfc846;--c4:#f7a440;--c5:#f7737c}}",
    "*{box-sizing:border-box}body{margin:0 auto;max-width:1180px;padding:36px 24px 64px;"
    "background:var(--page);color:var(--ink);font:15px/1.5 system-ui,sans-serif}",
    "h1{margin:0;font-size:40px;line-height:1.15;letter-spacing:-.02em}"
    "h1,.credit,li{overflow-wrap:anywhere}h2{margin:0;font-size:20px}",
    "p{margin:4px 0 14px;max-width:112ch;color:var(--soft)}.credit{white-space:pre-line}"
    ".kind{margin:0;font-size:12px;letter-spacing:.12em;text-transform:uppercase}",
    "dl{display:flex;flex-wrap:wrap;gap:10px 40px;margin:18px 0}dt{color:var(--soft);"
    "font-size:13px}dd{margin:0;font-size:20px;font-weight:600}",
    "nav{display:flex;flex-wrap:wrap;gap:2px 20px}a{color:var(--c0);text-decoration:none}"
    "a:hover{text-decoration:underline}",
    "section{margin-top:20px;padding:22px 24px;background:var(--card);border-radius:12px;"
    "border:1px solid var(--rule)}",
    ".grid{display:flex;flex-wrap:wrap;gap:14px 24px}figure{margin:0;min-width:0}"
    ".right .legend{justify-content:flex-end}"
    ".w1,.right,.legend,.sheet,ul{flex:1 0 100%;min-width:0}"
    ".w2{flex:1 1 420px;max-width:640px}"
    ".w3{flex:1 1 300px;max-width:420px}.w1{overflow-x:auto}.w1 svg{min-width:760px}",
    "figcaption{font-weight:600;font-size:14px}svg{display:block;width:100%;height:auto}"
    "text{fill:var(--soft);font-size:12px}.mark{fill:var(--ink);font-weight:600}"
    ".mid{text-anchor:middle}.end{text-anchor:end}.rule{stroke:var(--rule)}",
    ".line,.dash{fill:none;stroke:currentColor;stroke-width:1.8;stroke-linejoin:round;"
    "stroke-linecap:round}.dash{stroke-width:1.1;stroke-dasharray:3 3}.dot{fill:currentColor}"
    "text.dot{fill:currentColor}.area{fill:currentColor;opacity:.16}",
    "#spectra .line{stroke-width:1.2}.hole{fill:url(#hatch);stroke:var(--warn);stroke-width:.6}"
    "#hatch path{stroke:var(--warn)}"
    ".sound:hover{stroke:var(--ink);stroke-width:2}",
    ".legend{display:flex;flex-wrap:wrap;gap:2px 18px;font-size:13px;color:var(--soft)}"
    ".legend i{display:inline-block;width:12px;height:12px;margin-right:6px;border-radius:3px;"
    "background:currentColor;vertical-align:-1px}",
    ".legend .gap{background:repeating-linear-gradient(135deg,var(--warn) 0 1px,#0000 1px 4px)}",
    ".c0{color:var(--c0)}.c1{color:var(--c1)}.c2{color:var(--c2)}.c3{color:var(--c3)}"
    ".c4{color:var(--c4)}.c5{color:var(--c5)}",
    "ul{margin:0;padding:0;list-style:none}li{margin:8px 0;padding-left:14px;"
    "border-left:3px solid var(--warn)}li span{display:block;color:var(--soft);font-size:13px}"
    "li.fine{border-color:var(--c2)}",
    ".sheet{max-height:480px;overflow:auto}table{width:100%;border-collapse:collapse;"
    "font-size:13px;font-variant-numeric:tabular-nums;white-space:nowrap}"
    "td,th{padding:4px 10px;text-align:right;border-bottom:1px solid var(--rule)}"
    "th{position:sticky;top:0;background:var(--card)}td:last-child,th:last-child{text-align:left}",
    "#phrasing .sheet{max-height:none}#phrasing tr>:first-child{text-align:left}"
    "#phrasing tr>:last-child{text-align:right}",
    "audio{display:block;width:100%;min-width:240px;height:36px;margin:4px 0}"
    "#pairs .sheet{max-height:none}#pairs tr>*,#comparison tr>*{text-align:left}",
    "button{margin:0 10px 8px 0;padding:9px 18px;font:inherit;font-weight:600;cursor:pointer;"
    "color:var(--card);background:var(--c0);border:0;border-radius:8px}"
    "button:disabled{opacity:.35;cursor:default}#status{margin:0;color:var(--ink);font-size:17px}"
    "button:focus-visible{outline:2px solid var(--ink);outline-offset:2px}"
    "kbd{padding:0 5px;border:1px solid var(--soft);border-radius:4px}",
    "@media(max-width:600px){body{padding:20px 10px}section{padding:16px 12px}}"
    "@media print{.sheet{max-height:none}figure{break-inside:avoid}nav{display:none}}",
};

void html_print(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)c_vfprintf(stream, format, arguments);
    va_end(arguments);
}

void html_text(FILE *stream, const char *text) {
    while (*text != '\0') {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, &code);
        if (length == 0 || (utf8_is_control(code) && code != '\n' && code != '\t')) {
            html_print(stream, "&#xFFFD;");
        } else if (strchr("<>&\"'", *text) != NULL) {
            html_print(stream, "&#%u;", code);
        } else {
            html_print(stream, "%.*s", (int)length, text);
        }
        text += length > 0 ? length : 1;
    }
}

void html_mp3_url(FILE *stream, Mp3 clip) {
    static const char BASE64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    html_print(stream, "data:audio/mpeg;base64,");
    for (size_t at = 0; at < clip.size; at += 3) {
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++) {
            bits = bits << 8U | (at + i < clip.size ? clip.bytes[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            (void)fputc(at + i <= clip.size ? BASE64[bits >> (18 - 6 * i) & 63U] : '=', stream);
        }
    }
}

void html_begin_section(FILE *stream, const char *id, const char *title, const char *explanation) {
    html_print(stream, "<section id='%s'><h2>%s</h2>\n<p>%s</p>\n<div class='grid'>\n", id, title,
               explanation);
}

void html_end_section(FILE *stream) {
    html_print(stream, "</div></section>\n");
}

void html_style(FILE *stream) {
    html_print(stream, "<style>\n");
    for (size_t i = 0; i < COUNT_OF(STYLE); i++) {
        html_print(stream, "%s\n", STYLE[i]);
    }
    html_print(stream, "</style>\n");
}
