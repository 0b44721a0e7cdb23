// Opens the browser's own calendar for a date box. See pages/shared/date_box.py.
(function (srgm) {
  srgm.actions.pickDate = function ({ id }) {
    const wrapper = document.getElementById(window.dash_component_api.stringifyId(id)).parentElement;
    wrapper.querySelector(".date-picker")?.remove();
    const picker = Object.assign(document.createElement("input"), { type: "date", className: "date-picker", tabIndex: -1 });
    const box = wrapper.querySelector("input");
    picker.value = [box.value, box.placeholder].find((text) => /^\d{4}-\d\d-\d\d$/.test(text)) ?? "";
    picker.ariaHidden = "true";
    picker.onchange = () => srgm.set(id, { value: picker.value });
    wrapper.append(picker);
    picker.showPicker();
  };
})(window.srgm);
