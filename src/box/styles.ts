/**
 * The colours derive from the text colour that the element inherits: light text means a dark page. So the box follows
 * a site's own theme switch, and stays light on a site that has no dark mode. The dialog is told the colour of the
 * page's text instead, since its button may sit in a dark header on a light page.
 */
export const STYLES = `
:host{display:block;position:relative}
:host([dialog]){display:inline-block}
:host([hidden]),[hidden],[part=excerpt]:empty,[part=filters]:empty,[part=results]:empty{display:none!important}
*{box-sizing:border-box}
.unseen{position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)}
.box,dialog{--ink:CanvasText;--paper:Canvas;--tint:LinkText;
--bg:var(--fossick-background,var(--paper));
--accent:var(--fossick-accent,var(--tint));
--line:var(--fossick-border,color-mix(in srgb,currentColor 16%,transparent));
--wash:color-mix(in srgb,var(--accent) 11%,transparent);
--soft:color-mix(in srgb,currentColor 76%,transparent);
--radius:var(--fossick-radius,.625em);
color:var(--fossick-color,var(--ink));font:var(--fossick-font,16px/1.4 system-ui,sans-serif);text-align:start}
@supports (color:oklch(from currentColor l 0 0)){.box,dialog{
--ink:oklch(from var(--fossick-page,currentColor) clamp(.24,(l - .65)*99,.94) 0 0/1);
--paper:oklch(from currentColor clamp(.23,(.65 - l)*99,1) 0 0/1);
--tint:oklch(from currentColor clamp(.47,(l - .65)*99,.8) clamp(.1,(.65 - l)*99,.19) 260/1)}}
button,input{font:inherit;color:inherit;background:none;border:0;margin:0}
button{cursor:pointer;flex:none;padding:.25em .625em;border-radius:var(--radius)}
button:hover,[part~=active]{background:var(--wash)}
:focus-visible{outline:2px solid var(--accent);outline-offset:-2px}
[part=field],[part=trigger]{display:flex;align-items:center;gap:.625em;min-height:2.75em;padding-inline:.875em .5em;
background:var(--bg);border:1px solid var(--line);border-radius:var(--radius)}
[part=field]:focus-within{outline:2px solid var(--accent);outline-offset:-1px}
[part=trigger]{white-space:nowrap;width:100%}
[part=trigger]:hover{border-color:var(--accent)}
kbd{font:inherit;font-size:.75em;margin-inline:auto .25em;padding:.1em .5em;border:1px solid var(--line);
border-radius:.4em}
[part=trigger] span{margin-inline-end:2em}
input{flex:1;width:100%;min-width:4em;padding:.5em 0;appearance:none}
input:focus-visible{outline:0}
::-webkit-search-cancel-button{display:none}
::placeholder,small,kbd,[part=excerpt],[part=status],[part=clear]{color:var(--soft);opacity:1}
[part=clear]{font-size:1.25em;padding:0 .45em}
[part=clear][hidden]{display:block!important;visibility:hidden}
[part=icon]{flex:none;position:relative;width:.875em;height:.875em;border:2px solid;border-radius:50%;opacity:.6;
rotate:45deg}
[part=icon]:after{content:"";position:absolute;left:100%;top:calc(50% - 1px);width:.45em;border-top:2px solid}
[data-state=loading] [part=field] [part=icon]{animation:spin .7s .2s linear infinite}
[data-state=loading] [part=field] [part=icon]:after{animation:hide 0s .2s forwards}
@keyframes spin{0%,to{border-top-color:transparent}to{rotate:405deg}}
@keyframes hide{to{opacity:0}}
[part=panel],dialog[open]{display:flex;flex-direction:column;overflow:hidden}
.box>[part=panel],dialog{background:var(--bg);border:1px solid var(--line);border-radius:var(--radius);
box-shadow:0 .75em 2.5em #0003}
.box>[part=panel]{position:absolute;z-index:var(--fossick-z-index,1000);top:calc(100% + .4em);inset-inline-start:0;
width:max(100%,min(var(--fossick-width,30em),100vw - 2em));max-height:var(--fossick-height,min(36em,70dvh))}
dialog{padding:0;margin:10vh auto auto;width:var(--fossick-width,42em);
max-height:var(--fossick-height,78dvh)}
::backdrop{background:#1118;backdrop-filter:blur(2px)}
dialog [part=field]{flex:none;border:0;min-height:3.5em;outline:0!important}
dialog [part=panel]{border-top:1px solid var(--line)}
[part=close],[part=retry]{font-size:.875em;border:1px solid var(--line)}
[part=status]{padding:.7em 1.25em;font-size:.8125em;overflow-wrap:anywhere}
[part=status]:has(~[part=results]:empty){padding:2em 1.25em;font-size:.9375em;text-align:center}
[part=status] small{display:block;margin-top:.4em;color:inherit}
[part=retry]{margin:-.75em auto 1.75em}
[part=filters]{flex:none;order:-1;max-height:7.5em;overflow:auto;padding:.5em 1em;border-bottom:1px solid var(--line)}
[part=filters] div{display:flex;flex-wrap:wrap;align-items:center;gap:.375em;padding:.2em 0}
[part~=filter]{font-size:.8125em;padding:.25em .8em;border:1px solid var(--line);border-radius:2em}
[part~=chosen]{border-color:var(--accent);background:var(--wash);font-weight:600}
[part=results]{overflow:auto;overscroll-behavior:contain;scrollbar-width:thin;scrollbar-color:var(--line) transparent;
padding:0 .5em .5em}
[part=page]+*{margin-top:.375em}
[role=option]{display:block;position:relative;padding:.45em .5em;border-radius:calc(var(--radius)*.7);color:inherit;
text-decoration:none;cursor:pointer;scroll-margin:.5em;overflow-wrap:anywhere}
[part~=section]{padding-inline-start:1.5em}
[part~=section]:before{content:"";position:absolute;inset-block:0;inset-inline-start:.625em;
border-left:2px solid var(--line)}
[part~=active]:before{border-color:var(--accent);inset-block:.45em}
[role=option] span{display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:2;overflow:hidden;
text-align:-webkit-match-parent;text-align:match-parent}
[part=title]{font-weight:600}
[part=heading]{font-size:.9em;font-weight:600}
[part=excerpt]{font-size:.85em;margin-top:.1em}
mark{color:var(--accent);background:var(--fossick-mark,none);font-weight:600}
[part~=more]{text-align:center;font-size:.875em;font-weight:600;padding:.75em}
@media (max-width:40em){dialog{margin:0;width:100%;max-width:none;height:100dvh;max-height:none;border:0;
border-radius:0}
kbd{display:none}[part=trigger] span{margin-inline-end:.5em}}
@media (prefers-reduced-motion){*,:after{animation:none!important}}
@media (forced-colors){[part~=active],[part~=chosen]{outline:2px solid Highlight;outline-offset:-2px}}`;
