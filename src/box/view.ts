import { h, set } from "./dom.ts";
import type { Query } from "./query.ts";
import { renderFilters, renderPage } from "./results.ts";
import type { PageHit } from "./site-search.ts";
import { STYLES } from "./styles.ts";
import { say } from "./words.ts";

let sheet: CSSStyleSheet | undefined;

/** The shadow tree, and how it shows a query. It handles no events. */
export class View {
  readonly root: ShadowRoot;
  readonly input = h("input", {
    part: "input",
    type: "search",
    role: "combobox",
    "aria-autocomplete": "list",
    "aria-controls": "results",
    autocomplete: "off",
    autocapitalize: "off",
    autocorrect: "off",
    spellcheck: "false",
    enterkeyhint: "search",
  });
  readonly trigger = h("button", {
    part: "trigger",
    "aria-haspopup": "dialog",
    "aria-keyshortcuts": "Control+K Meta+K",
  });
  readonly clear = h("button", { part: "clear", tabindex: "-1" }, "×");
  readonly close = h("button", { part: "close" });
  readonly retry = h("button", { part: "retry" });
  readonly more = h("div", { part: "more", role: "option" });
  readonly filters = h("div", { part: "filters" });
  readonly list = h("div", { part: "results", id: "results", role: "listbox", tabindex: "-1" });
  readonly dialog = h("dialog", { part: "dialog" });
  readonly #status = h("div", { part: "status" });
  readonly panel = h("div", { part: "panel", tabindex: "-1" }, this.#status, this.retry, this.filters, this.list);
  readonly #field = h("div", { part: "field" }, h("i", { part: "icon" }), this.input, this.clear, this.close);
  /** Outside the panel, because a live region must be there before it speaks. */
  readonly #announcer = h("div", { role: "status", class: "unseen" });
  readonly #box = h("div", { class: "box" });
  readonly #host: HTMLElement;
  #shown: PageHit[] = [];
  options: HTMLElement[] = [];
  active = -1;

  constructor(host: HTMLElement) {
    this.#host = host;
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(STYLES);
    }
    this.root = host.attachShadow({ mode: "open" });
    this.root.adoptedStyleSheets = [sheet];
    this.root.append(this.#box);
  }

  /** Applies the host's attributes. */
  configure(isDialog: boolean): void {
    const host = this.#host;
    const label = say(host, "label");
    for (const element of [this.input, this.list, this.dialog]) set(element, { "aria-label": label });
    set(this.clear, { "aria-label": say(host, "clear") });
    this.input.placeholder = host.getAttribute("placeholder") ?? label;
    for (const word of ["close", "retry", "more"] as const) this[word].textContent = say(host, word);
    const keys = h("kbd", { "aria-hidden": "true", dir: "ltr" }, /Mac|iP/.test(navigator.platform) ? "⌘K" : "Ctrl K");
    this.trigger.replaceChildren(h("i", { part: "icon" }), h("span", {}, label), keys);
    this.close.hidden = !isDialog;

    const parent = isDialog ? this.dialog : this.#box;
    if (this.#field.parentNode === parent) return; // moving the input would take its focus away
    this.dialog.close();
    parent.replaceChildren(this.#field, this.panel, this.#announcer);
    if (isDialog) this.#box.replaceChildren(this.trigger, this.dialog);
  }

  openDialog(): void {
    const { dialog } = this;
    if (!dialog.isConnected || dialog.open) return;
    dialog.style.setProperty("--fossick-page", getComputedStyle(document.querySelector("main") ?? document.body).color);
    dialog.showModal();
  }

  show(query: Query, isOpen: boolean): void {
    const { state, pages } = query;
    this.#box.dataset.state = state;
    this.clear.hidden = !query.text;
    this.retry.hidden = state !== "error" && state !== "offline";
    this.panel.hidden = !isOpen || state === "idle";
    this.filters.hidden = !this.retry.hidden;
    if (pages !== this.#shown) this.#showAnswer(query);

    // While a new answer loads, the last count stays, or the line would flicker at each key.
    const word = state === "loading" && pages.length ? "results" : state;
    const status =
      word === "idle" ? "" : say(this.#host, word, query.total, `\u2068${query.text.trim().slice(0, 60)}\u2069`);
    this.#status.replaceChildren(status, state === "error" ? h("small", { dir: "auto" }, query.reason) : "");
    if (state !== "loading") this.#announcer.textContent = status;
    set(this.input, { "aria-expanded": `${!this.panel.hidden && pages.length > 0}` });
    this.activate(this.active);
    this.#keepOnScreen();
  }

  #showAnswer({ state, pages, total, filters, chosen, baseUrl }: Query): void {
    const isMore = pages.length > this.#shown.length && pages[0] === this.#shown[0];
    const base = this.#host.getAttribute("base-url") ?? baseUrl;
    const kept = isMore ? this.#shown.length : 0;
    this.activate(-1);
    // Enter goes to the best match, which may be the first section under the first title.
    const best = pages[0]?.sections[0]?.heading.some(({ text }) => text) ? 1 : 0;
    this.active = isMore ? this.options.length - 1 : best;
    this.#shown = pages;
    if (isMore) this.more.remove();
    else this.list.replaceChildren();
    this.list.append(...pages.slice(kept).map((page) => renderPage(page, base)));
    if (pages.length && pages.length < total && state !== "loading") this.list.append(this.more);
    if (!isMore) this.list.scrollTop = 0;
    this.options = [...this.list.querySelectorAll<HTMLElement>("[role=option]")];
    for (const [at, option] of this.options.entries()) option.id = `option-${at}`;
    if (isMore) this.options[this.active].scrollIntoView({ block: "nearest" });

    const focused = this.root.activeElement as HTMLButtonElement | null;
    const wasOnFilter = this.filters.contains(focused);
    this.filters.replaceChildren(...renderFilters(filters, chosen));
    if (!wasOnFilter) return;
    const toggles = [...this.filters.querySelectorAll("button")];
    (toggles.find(({ name, value }) => name === focused?.name && value === focused.value) ?? this.input).focus();
  }

  activate(at: number): void {
    const mark = (option: HTMLElement | undefined, isOn: boolean) => {
      option?.part.toggle("active", isOn);
      option?.setAttribute("aria-selected", `${isOn}`);
    };
    mark(this.options[this.active], false);
    mark(this.options[at], true);
    this.active = at;
    set(this.input, { "aria-activedescendant": this.panel.hidden ? undefined : this.options[at]?.id });
  }

  /** The panel is wider than a small input in a page's corner. Styles set through the CSSOM pass any CSP. */
  #keepOnScreen(): void {
    const { style } = this.panel;
    style.insetInlineStart = "";
    if (this.panel.hidden || this.dialog.open) return;
    const { left, right } = this.panel.getBoundingClientRect();
    // Not the viewport, which a phone has already widened to hold the panel.
    const page = document.documentElement.getBoundingClientRect();
    const overflow = Math.max(page.left - left, right - page.right);
    if (overflow > 0) style.insetInlineStart = `${-overflow - 12}px`;
  }
}
