export const PAGE_STYLE = `
:root { color-scheme: light dark; --page: #fff; --ink: #1d232b; --soft: #59636e; --panel: #f4f6f8; --line: #d3d9df;
  --error: #b8231b; --warning: #855700; --link: #0b5cc4; --mark: #ffe9a8; }
@media (prefers-color-scheme: dark) { :root { --page: #12161b; --ink: #e3e8ee; --soft: #9ba6b2; --panel: #1c222a;
  --line: #37414c; --error: #ff8b82; --warning: #e9bb55; --link: #79b4ff; --mark: #5c4812; } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0 auto; padding: 1.5rem; max-width: 84rem; background: var(--page); color: var(--ink);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.5rem; } h2 { margin: 1.6rem 0 .6rem; font-size: 1.15rem; }
h3, h4 { margin: .8rem 0 .4rem; font-size: 1rem; } h4 { font-size: .85rem; color: var(--soft); }
p { margin: .35rem 0; } a { color: var(--link); } summary { cursor: pointer; }
code, pre { font: 13px/1.4 ui-monospace, monospace; }
pre { margin: .4rem 0; padding: .5rem; background: var(--panel); border-radius: 4px; white-space: pre-wrap; }
mark { background: var(--mark); color: inherit; }
small, .soft { color: var(--soft); } .error { color: var(--error); } .warning, .unhandled { color: var(--warning); }
table { width: 100%; border-collapse: collapse; font-size: 13px; }
th, td { padding: .2rem .5rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
.faults { overflow-x: auto; } .faults td { overflow-wrap: normal; } .faults td span { white-space: nowrap; }
@media (max-width: 40rem) { body { padding: .75rem; } .routes td span { white-space: normal; } }
.policy { background: var(--panel); font-weight: bold; }
th, .number { white-space: nowrap; } .number { text-align: right; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 1.5rem; align-items: start; }
@media (min-width: 60rem) { .endpoints .pair { display: flex; flex-wrap: wrap; } .endpoints .pair > * { flex: 1 1 26rem; min-width: min-content; } }
.counts { max-height: 17rem; overflow: auto; }
form { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; padding: .5rem 0; background: var(--page); }
input, select { max-width: min(20rem, 100%); padding: .3rem; font: inherit; }
article { margin: .6rem 0; padding: .5rem .8rem; border: 1px solid var(--line); border-left: 4px solid var(--warning);
  border-radius: 4px; scroll-margin-top: 4rem; }
.category { padding: 0 .4rem; border: 1px solid var(--line); border-radius: 1rem; font-size: 12px; white-space: nowrap; }
article[data-category="tidy-up"] { border-left-color: var(--soft); }
article[data-severity="error"] { border-left-color: var(--error); } article:target { outline: 2px solid var(--link); }
.bundle { padding-bottom: .8rem; border-top: 1px solid var(--line); } .bundle, .endpoints { scroll-margin-top: 4rem; }
.bundle h2 { margin-top: .8rem; } .bundle h2 a { margin-left: .6rem; font-size: 13px; font-weight: normal; }
.lanes { display: flex; flex-wrap: wrap; gap: .6rem; align-items: start; overflow-x: auto; overflow-wrap: normal; }
.lanes > div { flex: 1 1 12rem; } .part li, .part span { white-space: nowrap; } .part code { white-space: normal; }
.part { padding: .4rem; border: 1px solid var(--line); border-radius: 6px; background: var(--panel); font-size: 13px; }
.part + .part { margin-top: .5rem; } .part code { display: block; font-size: 11px; color: var(--soft); }
.part ol { margin: 0; padding: 0; list-style: none; }
.part li { position: relative; margin-top: 1rem; padding: .2rem .4rem; border: 1px solid var(--line); border-radius: 4px; background: var(--page); }
.part li::before { content: "\\2193"; position: absolute; top: -1.15rem; left: 50%; color: var(--soft); }
.part li:has(.warning) { border-color: var(--warning); } .part li:has(.error) { border-color: var(--error); }
.part a { display: block; font-size: 12px; } .part small { display: block; }
`;
