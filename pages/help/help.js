// Gives the manual the theme that was chosen in the dashboard, or else the system's.
(function () {
  const dark = window.matchMedia("(prefers-color-scheme: dark)");

  function chosen() {
    try {
      return window.localStorage.getItem("mantine-color-scheme-value");
    } catch {
      return null;
    }
  }

  function apply() {
    const theme = ["light", "dark"].includes(chosen()) ? chosen() : dark.matches ? "dark" : "light";
    document.documentElement.dataset.mantineColorScheme = theme;
    document.documentElement.style.colorScheme = theme;
  }

  apply();
  dark.addEventListener("change", apply);
  window.addEventListener("storage", apply);
})();
