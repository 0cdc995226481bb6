// Dependent selects and submit on change, for the markup of acl::forms.
(() => {
  "use strict";
  const loaded = Symbol.for("acl.forms");
  if (document[loaded]) return;
  document[loaded] = true;

  const DEPENDENT = "select[data-acl-list], select[data-acl-url]";
  const states = new WeakMap();
  const lists = new WeakMap();

  const dependents = () => [...document.querySelectorAll(DEPENDENT)];
  const chosen = (select) => [...select.selectedOptions].map(({ value }) => value).filter(Boolean);
  const copies = (nodes) => [...nodes].map((node) => node.cloneNode(true));

  // A library that wraps selects may put its own elements in between.
  function companion(select, selector) {
    let node = select.nextElementSibling;
    while (node && !node.matches(selector)) node = node.nextElementSibling;
    return node;
  }
  const memoryOf = (select) => companion(select, "[data-acl-memory]");

  // The attribute changes behind our back when a library morphs the page.
  function stateOf(select) {
    const shownFor = select.dataset.aclFor;
    let state = states.get(select);
    if (!state || state.shownFor !== shownFor) {
      state?.request?.abort();
      const first = { parent: shownFor, nodes: copies(select.children) };
      states.set(select, (state = { first, shownFor, askedFor: shownFor }));
    }
    return state;
  }

  function parentsOf(select) {
    const { aclParent, aclParentId } = select.dataset;
    if (aclParentId === undefined) {
      return [...document.getElementsByName(aclParent)].filter(({ form }) => form === select.form);
    }
    const parent = document.getElementById(aclParentId);
    if (!parent) return [];
    return "value" in parent ? [parent] : [...parent.querySelectorAll("input")];
  }

  // It is null while the parent waits for its own options.
  function valueOf(parents) {
    if (parents.some((parent) => states.get(parent)?.wanted)) return null;
    const isButton = ({ type }) => type === "radio" || type === "checkbox";
    return parents.findLast((parent) => !isButton(parent) || parent.checked)?.value ?? "";
  }

  function embedded(select, parent) {
    const blocks = [...document.querySelectorAll("script[data-acl-options]")];
    const named = blocks.filter(({ dataset }) => dataset.aclOptions === select.dataset.aclList);
    const block = named.find((block) => select.form?.contains(block)) ?? named.at(-1);
    if (!block) throw new Error(`the list ${select.dataset.aclList} is not on the page`);
    if (lists.get(block)?.text !== block.text) {
      lists.set(block, { text: block.text, groups: JSON.parse(block.text) });
    }
    const group = lists.get(block).groups.find(([key]) => key === parent) ?? [];
    return group.flatMap((value, index) => (index % 2 ? [[value, group[index + 1]]] : []));
  }

  async function fetched(select, parent, signal) {
    const url = new URL(select.dataset.aclUrl, document.baseURI);
    url.searchParams.set("parent", parent);
    const response = await fetch(url, { signal, headers: { Accept: "application/json" } });
    if (!response.ok) throw new Error(`${url} answered ${response.status}`);
    const pairs = await response.json();
    if (!pairs.every((pair) => Array.isArray(pair))) throw new Error(`${url} gave no pairs`);
    return pairs;
  }

  function nodesFor(select, pairs) {
    const keepsSpaces = memoryOf(select)?.hasAttribute("data-acl-keep-spaces");
    const kept = (label) => label.replace(/^ +| +$| {2,}/g, (run) => "\u00a0".repeat(run.length));
    return pairs.map(([value, label]) => new Option(keepsSpaces ? kept(`${label}`) : label, value));
  }

  function show(select, nodes, wanted) {
    const { aclBlank, aclPrompt } = memoryOf(select)?.dataset ?? {};
    const fragment = new DocumentFragment();
    for (const node of nodes) if (node.value !== "") fragment.append(node);
    select.replaceChildren(fragment);
    const kept = [...select.options].filter(({ value }) => wanted.includes(value));
    const empty = kept.length ? aclBlank : aclPrompt || aclBlank || "";
    if (!select.multiple && empty !== undefined) select.prepend(new Option(empty, ""));
    select.selectedIndex = select.multiple ? -1 : 0;
    for (const option of kept) option.selected = true;
  }

  // `shownFor` is undefined while the select has no options to show.
  function mark(select, state, shownFor, { isBusy = false, hasFailed = false } = {}) {
    Object.assign(state, { shownFor, hasFailed });
    if (shownFor === undefined) delete select.dataset.aclFor;
    else select.dataset.aclFor = shownFor;
    select.ariaBusy = isBusy ? "true" : null;
    const error = companion(select, ".acl-error");
    if (error) error.hidden = !hasFailed;
  }

  function remember(select) {
    const { shownFor } = stateOf(select);
    const memory = memoryOf(select);
    if (memory && shownFor !== undefined) memory.value = JSON.stringify([shownFor, chosen(select)]);
  }

  function recalled(select, parent) {
    const [rememberedFor, values] = JSON.parse(memoryOf(select)?.value || "[]");
    return rememberedFor === parent ? values : undefined;
  }

  async function refill(select, state, parent) {
    state.request?.abort();
    const request = (state.request = new AbortController());
    state.askedFor = parent;
    state.wanted = recalled(select, parent) ?? state.wanted ?? chosen(select);
    show(select, [], []);
    mark(select, state, undefined, { isBusy: parent !== null });
    if (parent === null) return;
    try {
      let nodes = [];
      if (parent === state.first.parent) nodes = copies(state.first.nodes);
      else if (!select.dataset.aclUrl) nodes = nodesFor(select, embedded(select, parent));
      else if (parent !== "") nodes = nodesFor(select, await fetched(select, parent, request.signal));
      if (request.signal.aborted) return;
      show(select, nodes, state.wanted);
      state.wanted = undefined;
      mark(select, state, parent);
      remember(select);
      select.dispatchEvent(new Event("acl:refilled", { bubbles: true }));
    } catch (error) {
      if (request.signal.aborted) return;
      console.error("acl:", error);
      mark(select, state, undefined, { hasFailed: true });
    }
  }

  // Brings every select in step with its parent. Each pass reaches at least one level further.
  function update() {
    const selects = dependents();
    for (let pass = 0, isMoving = true; isMoving && pass <= selects.length; pass++) {
      isMoving = false;
      for (const select of selects) {
        const [state, parents] = [stateOf(select), parentsOf(select)];
        const parent = valueOf(parents);
        if (!parents.length || parent === state.askedFor) continue;
        const refilling = refill(select, state, parent);
        state.loading = select.ariaBusy ? refilling.then(update) : undefined;
        isMoving = true;
      }
    }
  }

  async function submit(control) {
    const busy = () => dependents().find((select) => select.form === control.form && select.ariaBusy);
    while (states.get(busy())?.loading) await states.get(busy()).loading;
    control.form?.requestSubmit();
  }

  // A browser also fires `change` when it restores a form, and for each key that steps through options.
  let [wasTouched, isStepping, unsubmitted] = [false, false, undefined];
  const OPENING_KEYS = ["Enter", " ", "Tab", "F4", "Escape"];
  const on = (type, listener) => document.addEventListener(type, listener, true);

  function flush() {
    if (unsubmitted) submit(unsubmitted);
    unsubmitted = undefined;
  }

  on("pointerdown", () => ([wasTouched, isStepping] = [true, false]));
  on("click", () => (wasTouched = true));
  on("keyup", () => (isStepping = false));
  on("keydown", (event) => {
    [wasTouched, isStepping] = [true, !event.altKey && !OPENING_KEYS.includes(event.key)];
    if (event.key !== "Enter" || !unsubmitted) return;
    event.preventDefault();
    flush();
  });
  on("focusout", ({ relatedTarget }) => {
    if (!unsubmitted?.closest("[data-acl-submit]").contains(relatedTarget)) flush();
  });
  on("focusin", ({ target }) => {
    wasTouched = true;
    if (!states.get(target)?.hasFailed) return;
    states.get(target).askedFor = undefined;
    update();
  });

  on("change", ({ target, isTrusted }) => {
    update();
    if (target.matches(DEPENDENT)) remember(target);
    if (!target.closest("[data-acl-submit]") || (isTrusted && !wasTouched)) return;
    unsubmitted = target;
    if (!isStepping) flush();
  });

  // The browser resets to the options that are there, so the first ones go back before it does.
  window.addEventListener("reset", ({ target, defaultPrevented }) => {
    if (defaultPrevented) return;
    for (const select of dependents().filter(({ form }) => form === target)) {
      const state = stateOf(select);
      state.request?.abort();
      Object.assign(state, { askedFor: state.first.parent, wanted: undefined });
      select.replaceChildren(...copies(state.first.nodes));
      mark(select, state, state.first.parent);
    }
    isResetting = true;
    setTimeout(() => ((isResetting = false), update()));
  });

  let isResetting = false;
  const isReady = () => !isResetting && document.readyState !== "loading";
  new MutationObserver(() => isReady() && update()).observe(document, { childList: true, subtree: true });
  window.addEventListener("pageshow", () => setTimeout(update));
  if (isReady()) update();
})();
