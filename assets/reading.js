// Takes files and pasted cells to the server. Files may be dropped anywhere on the page.
(function (srgm) {
  const chooser = Object.assign(document.createElement("input"), { type: "file", multiple: true, hidden: true });
  document.body.append(chooser);
  let isUpdate = false;

  async function upload(chosen, update = false) {
    const files = await srgm.packedFiles(chosen);
    if (!files) return;
    if (!update) showFirstTab();
    srgm.set("upload", { data: { files, update: update ? srgm.analysis() : null, at: Date.now() } });
  }

  /** How the file was read, or why it wasn't, is said there. */
  function showFirstTab() {
    if (document.body.dataset.tab !== "data") document.querySelector(".steps a").click();
  }

  function choose(update) {
    isUpdate = update;
    chooser.click();
  }

  srgm.showColumn = function ([column], editing) {
    if (column) srgm.set("editing", { data: { open: true, columns: [...(editing?.columns ?? []), column] } });
  };

  /** The heading of a column in the preview, with the menu of its roles. */
  (window.dashAgGridComponentFunctions ??= {}).RoleMenu = function ({ displayName, column, role, roles }) {
    const element = window.React.createElement;
    const onChange = (event) => srgm.actions.send({ store: "reading-change", column: column.getColId(), role: event.target.value });
    const options = roles.map(([value, text]) => element("option", { key: value, value }, text));
    return element(
      "label",
      { className: "role-menu" },
      element("span", { title: displayName }, displayName),
      element("select", { key: role, defaultValue: role, onChange }, options),
    );
  };

  function takeText(id) {
    const text = document.getElementById(id).value;
    srgm.set(id, { value: "" });
    return text;
  }

  Object.assign(srgm.actions, {
    chooseFile: () => choose(false),
    update: () => choose(true),
    editReading() {
      showFirstTab();
      srgm.set("editing", { data: { open: true } });
    },
    paste: () => srgm.set("paste-dialog", { opened: true }),
    readPasted() {
      upload([new File([takeText("pasted")], "Pasted cells")]);
      srgm.set("paste-dialog", { opened: false });
    },
    append() {
      const append = takeText("appended");
      if (append.trim()) srgm.actions.send({ store: "reading-change", changes: { append } });
    },
  });

  chooser.addEventListener("change", () => {
    if (chooser.files.length) upload([...chooser.files], isUpdate);
    chooser.value = "";
    isUpdate = false;
  });
  chooser.addEventListener("cancel", () => (isUpdate = false));
  document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    upload([...event.dataTransfer.files]);
  });
})(window.srgm);
