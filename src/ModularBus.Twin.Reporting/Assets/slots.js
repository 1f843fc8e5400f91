// Shows the one slot that the picker names, and picks out one bus on its map.
(() => {
  const panels = document.querySelectorAll(".slot");
  for (const panel of panels) {
    const buttons = panel.querySelectorAll("[data-pick]");
    buttons.forEach(button => button.addEventListener("click", () => {
      const bus = button.getAttribute("aria-pressed") === "true" ? null : button.dataset.pick;
      buttons.forEach(other => other.setAttribute("aria-pressed", other.dataset.pick === bus));
      panel.querySelectorAll("[data-bus]").forEach(mark => mark.classList.toggle("faded", bus !== null && mark.dataset.bus !== bus));
    }));
  }

  const picker = document.getElementById("slot-picker");
  if (!picker) return;
  const show = () => panels.forEach((panel, index) => { panel.hidden = index !== picker.selectedIndex; });
  picker.addEventListener("change", show);
  for (const button of document.querySelectorAll("[data-slot-step]")) {
    button.addEventListener("click", () => {
      picker.selectedIndex = (picker.selectedIndex + Number(button.dataset.slotStep) + panels.length) % panels.length;
      show();
    });
  }
  // A browser may restore the picker's last choice on reload.
  addEventListener("pageshow", show);
})();
