// Fields are made anew when the form changes its shape. This gives the keyboard its place back.
function focusKey(key) {
  setTimeout(() => {
    const holder = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
    const focusable = "input, button, [tabindex]";
    (holder?.matches(focusable) ? holder : holder?.querySelector(focusable))?.focus();
  }, 50);
}
