// Admin's autocomplete boxes leave out their field's label, which a screen reader needs.
window.addEventListener("load", () => {
  for (const select of document.querySelectorAll("select.admin-autocomplete")) {
    const label = select.labels[0];
    const boxes = select.nextElementSibling?.querySelectorAll("[role=combobox], [role=textbox]");
    for (const box of label && boxes ? boxes : []) {
      box.removeAttribute("aria-labelledby");
      box.setAttribute("aria-label", label.textContent);
    }
  }
});
