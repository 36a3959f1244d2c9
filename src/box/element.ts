import { languageOf } from "./dom.ts";
import { Query } from "./query.ts";
import type { OpenSiteSearch } from "./site-search.ts";
import { View } from "./view.ts";
import { WORD_ATTRIBUTES } from "./words.ts";

export interface SearchBox extends HTMLElement {
  /** The text in the input. Setting it searches. */
  value: string;
  /** Opens the dialog, if there is one, and focuses the input. */
  open(): void;
  close(): void;
  /** Fetches the whole index and engine, so that every search works offline. */
  download(): Promise<void>;
}

/** Safari ends a composition before it sends the key that ended it, and marks that key only by its code. */
const belongsToIme = (event: KeyboardEvent): boolean => event.isComposing || event.keyCode === 229;

const hasModifier = (event: KeyboardEvent | MouseEvent): boolean =>
  event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;

/** Defines the element, with `openSearch` as its engine. Does nothing on a server, or if the name is taken. */
export function defineSearchBox(openSearch: OpenSiteSearch, name = "fossick-search"): void {
  if (typeof customElements === "undefined" || customElements.get(name)) return;

  class FossickSearch extends HTMLElement implements SearchBox {
    static observedAttributes = ["bundle", "dialog", "placeholder", ...WORD_ATTRIBUTES];

    readonly #view = new View(this);
    readonly #query = new Query(
      () => openSearch({ bundle: this.getAttribute("bundle") ?? undefined, lang: languageOf(this) }),
      () => this.#show(),
    );
    #isOpen = false;
    /** Enter came before the answer, and waits for it. */
    #wantsBest = false;
    #connection: AbortController | undefined;

    constructor() {
      super();
      const { input, trigger, clear, close, retry, filters, list, dialog, panel } = this.#view;
      input.oninput = () => this.#search();
      input.onfocus = input.onclick = () => {
        this.#query.engine();
        this.#show(true);
      };
      input.onkeydown = (event) => this.#onInputKey(event);
      trigger.onclick = () => this.open();
      trigger.onfocus = () => this.#query.engine();
      close.onclick = () => this.close();
      clear.onclick = () => {
        this.value = "";
        input.focus();
      };
      retry.onclick = () => {
        input.focus();
        this.#search();
      };
      filters.onclick = ({ target }) => {
        const toggle = (target as Element).closest("button");
        if (!toggle) return;
        this.#query.toggle(toggle.name, toggle.value);
        this.#search();
      };
      // Focus stays in the input, as a combobox's should.
      panel.onmousedown = (event) => event.preventDefault();
      list.onmousemove = (event) => {
        const at = this.#view.options.findIndex((option) => option.contains(event.target as Node));
        if (at >= 0) this.#view.activate(at);
      };
      list.onclick = (event) => this.#onChoose(event);
      // The backdrop counts as the dialog itself. A drag out of the input must not close it, so this is not a click.
      dialog.onmousedown = (event) => {
        if (event.target !== dialog) return;
        event.preventDefault();
        this.close();
      };
      this.#view.root.addEventListener("keydown", (event) => this.#onKey(event as KeyboardEvent));
    }

    get value(): string {
      return this.#view.input.value;
    }

    set value(text: string) {
      this.#view.input.value = text;
      this.#search();
    }

    open(): void {
      const { input } = this.#view;
      this.#view.openDialog();
      input.focus();
      input.select();
      this.#show(true);
    }

    close(): void {
      this.#wantsBest = false;
      this.#view.dialog.close();
      this.#show(false);
    }

    async download(): Promise<void> {
      await (await this.#query.engine()).download?.();
    }

    override focus(options?: FocusOptions): void {
      const { dialog, trigger, input } = this.#view;
      (dialog.isConnected && !dialog.open ? trigger : input).focus(options);
    }

    connectedCallback(): void {
      this.#connection = new AbortController();
      const { signal } = this.#connection;
      const closeIfOutside = (event: Event) => this.#isOpen && !event.composedPath().includes(this) && this.close();
      addEventListener("pointerdown", closeIfOutside, { signal });
      addEventListener("focusin", closeIfOutside, { signal });
      addEventListener("keydown", (event) => this.#onShortcut(event), { signal });
      addEventListener("online", () => this.#query.state === "offline" && this.#search(0, this.#isOpen), { signal });
      this.attributeChangedCallback();
    }

    disconnectedCallback(): void {
      this.#connection?.abort();
      this.close();
    }

    attributeChangedCallback(attribute?: string, before?: string, now?: string): void {
      this.#view.configure(this.hasAttribute("dialog"));
      this.#show();
      if (attribute !== "bundle" || before === now) return;
      this.#query.forgetEngine();
      this.#search(0, this.#isOpen);
    }

    #search(from = 0, isOpen = true): void {
      this.#isOpen = isOpen;
      this.#wantsBest = false;
      this.#query.run(this.value, from, Math.max(0, Math.trunc(Number(this.getAttribute("page-size")))) || 10);
    }

    #show(isOpen = this.#isOpen): void {
      this.#isOpen = isOpen;
      this.#view.show(this.#query, isOpen);
      if (!this.#wantsBest || this.#query.state === "loading") return;
      this.#wantsBest = false;
      this.#view.options[this.#view.active]?.click();
    }

    #onShortcut(event: KeyboardEvent): void {
      if (!this.hasAttribute("dialog") || event.defaultPrevented || belongsToIme(event)) return;
      const { ctrlKey, metaKey, shiftKey, altKey, key = "", code } = event;
      const target = event.composedPath()[0] as HTMLElement;
      const isTyping = target.isContentEditable || /^(input|select|textarea)$/.test(target.localName);
      // On a Cyrillic or Greek keyboard, only the key's place says that it is K.
      const isK = /^[a-z]$/i.test(key) ? /k/i.test(key) : code === "KeyK";
      const toggles = isK && (ctrlKey || metaKey) && !shiftKey && !altKey;
      if (!toggles && (key !== "/" || isTyping || ctrlKey || metaKey)) return;
      event.preventDefault();
      if (toggles && this.#view.dialog.open) this.close();
      else this.open();
    }

    #onKey(event: KeyboardEvent): void {
      // Outside the shadow root, a page's own shortcuts cannot tell that these keys are being typed into an input.
      const isText = event.key?.length === 1 && !event.ctrlKey && !event.metaKey;
      if (isText && event.target === this.#view.input) event.stopPropagation();
      if (event.key !== "Escape" || belongsToIme(event)) return;
      const { dialog, panel, input } = this.#view;
      if (dialog.open) this.close();
      else if (!panel.hidden && !dialog.isConnected) {
        input.focus();
        this.close();
      } else if (this.value && !dialog.isConnected) this.value = "";
      else return;
      event.preventDefault();
    }

    #onInputKey(event: KeyboardEvent): void {
      if (belongsToIme(event)) return;
      const view = this.#view;
      const { key, ctrlKey, metaKey, shiftKey } = event;
      const step = key === "ArrowDown" ? 1 : key === "ArrowUp" ? -1 : 0;
      if (key !== "Enter" && (!step || shiftKey || ctrlKey || metaKey)) return;
      event.preventDefault();
      if (view.panel.hidden) this.#show(true);
      else if (step) {
        const { length } = view.options;
        view.activate((view.active + step + length) % (length || 1));
        view.options[view.active]?.scrollIntoView({ block: "nearest" });
      } else if (!view.retry.hidden) this.#search();
      else if (this.#query.state === "loading")
        this.#wantsBest = view.options[view.active] !== view.more && !hasModifier(event);
      else {
        const init = { ctrlKey, metaKey, shiftKey, bubbles: true, cancelable: true, composed: true };
        view.options[view.active]?.dispatchEvent(new MouseEvent("click", init));
      }
    }

    #onChoose(event: MouseEvent): void {
      const link = (event.target as Element).closest("a");
      if (event.target === this.#view.more) {
        if (this.#query.state !== "loading") this.#search(this.#query.pages.length);
      } else if (link?.href && !hasModifier(event)) {
        const init = { detail: { url: link.href }, bubbles: true, cancelable: true, composed: true };
        if (!this.dispatchEvent(new CustomEvent("fossick-select", init))) event.preventDefault();
        this.close();
      }
    }
  }

  customElements.define(name, FossickSearch);
}
