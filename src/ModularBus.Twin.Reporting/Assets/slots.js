// Shows the one slot that the picker names.
(() => {
  const picker = document.getElementById("slot-picker");
  if (!picker) return;
  const panels = document.querySelectorAll(".slot");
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
