// This makes each Copy button copy the lines below it.
document.addEventListener("click", async ({ target }) => {
  if (!target.matches("button.copy")) return;
  const lines = target.closest("div").querySelector("pre");
  try {
    await navigator.clipboard.writeText(lines.textContent);
    target.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(lines); // The browser has refused, so the user can copy the selection.
    target.textContent = "Selected";
  }
  setTimeout(() => (target.textContent = "Copy"), 1500);
});
