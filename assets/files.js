// Prepares the files that a user chose or dropped for their way to the server.
(function (srgm) {
  const asDataUrl = (blob) =>
    new Promise((onload, onerror) => Object.assign(new FileReader(), { onload, onerror }).readAsDataURL(blob)).then(({ target }) => target.result);

  /** An export shrinks to a fifth or so, on the wire and in the server. */
  async function deflated(file) {
    const stream = file.stream().pipeThrough(new CompressionStream("deflate"));
    return { name: file.name, deflated: await asDataUrl(await new Response(stream).blob()) };
  }

  /** The files as `uploaded` in pages/reading/opening.py takes them. Or nothing, once the user has been told why. */
  srgm.packedFiles = async function (chosen) {
    const refuse = (why) => void srgm.toast("The file did not open", why, "red");
    const most = Number(document.getElementById("reading").dataset.mostBytes);
    if (most < chosen.reduce((sum, { size }) => sum + size, 0)) {
      return refuse(`${chosen.length > 1 ? "Together the files are" : "It is"} larger than ${most / 2 ** 20} MB, which is the limit. Remove unused columns.`);
    }
    // Systems hand files over in no fixed order, and release 10 comes after release 9.
    const inOrder = chosen.toSorted((one, other) => one.name.localeCompare(other.name, "en", { numeric: true }));
    return Promise.all(inOrder.map(deflated)).catch(() => refuse("The browser could not read it. If it is a folder, drop the files in it."));
  };
})(window.srgm);
