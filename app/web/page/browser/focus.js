// Fields are made anew when the form changes its shape. This gives the keyboard its place back.
function focusKey(key) {
  setTimeout(() => {
    const holder = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
    const focusable = "input, button, [tabindex]";
    (holder?.matches(focusable) ? holder : holder?.querySelector(focusable))?.focus();
  }, 50);
}

// A control may remove or disable itself. The keyboard then goes to the nearest one that is left.
document.addEventListener("keydown", (event) => {
  if (!["Enter", " ", "Delete"].includes(event.key) || event.target === document.body) return;
  const holders = event.composedPath().filter((holder) => holder instanceof Element);
  setTimeout(() => {
    if (document.activeElement !== document.body) return;
    const controls = holders.flatMap((holder) => [...holder.querySelectorAll("input, button, [tabindex='0']")]);
    controls.find((control) => !control.disabled && control.checkVisibility())?.focus();
  }, 500);
}, true);
