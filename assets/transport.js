// Sends a long packed text, such as a file or its data, as its digest once the server has given one. See pages/transport.py.
(function (srgm) {
  const QUOTED = /"[\w-]+"/g;
  const REFERENCE = /\x01([0-9a-f]{64})/g;
  const SHORTEST = 8192 + 2;
  const REMEMBERED = 8;
  const MOST_IN_FULL = 3;
  const STANDING_IN = 4;
  const digests = new Map();
  let standIns = [];
  let inFull = 0;

  const whole = (text) => standIns.find(({ short }) => `"${short}"` === text)?.quoted ?? text;
  const longTexts = (body) => (body.match(QUOTED) ?? []).map(whole).filter((text) => text.length >= SHORTEST);

  /** A short text that requests may hold in place of a packed one. Dash would copy a whole file at every step. */
  srgm.standIn = function (text) {
    const found = standIns.find((each) => each.text === text) ?? { text, quoted: JSON.stringify(text), short: `held-${srgm.newId()}` };
    standIns = [found, ...standIns.filter((each) => each !== found)].slice(0, STANDING_IN);
    return found.short;
  };

  function remember(text, digest) {
    digests.delete(text);
    digests.set(text, digest);
    if (digests.size > REMEMBERED) digests.delete(digests.keys().next().value);
  }

  /** `send` takes the options of a fetch. */
  srgm.byDigest = async function (send, options) {
    const post = (body) => send({ ...options, body, headers: { ...options.headers, "SRGM-Digests": "1" } });
    const texts = longTexts(options.body);
    const referred = new Map(texts.filter((text) => digests.has(text)).map((text) => [digests.get(text), text]));
    const shortened = (text) => (digests.has(text) ? `\x01${digests.get(text)}` : text);
    const isInFull = referred.size && inFull;
    if (isInFull) inFull--;
    let body = options.body.replace(QUOTED, (text) => (isInFull ? whole(text) : shortened(whole(text))));

    let response = await post(body);
    if (response.headers.has("SRGM-Missing")) {
      inFull = MOST_IN_FULL;
      response = await post((body = options.body.replace(QUOTED, whole)));
    }
    // Replicas take turns, so the one that lacked a text may not be the one that got it. Go on until it has.
    if (response.headers.has("SRGM-New")) inFull = 0;
    if (!response.ok || !response.headers.has("SRGM-Digests")) return response;

    const given = response.headers.get("SRGM-Digests").split(",").filter(Boolean);
    if (!given.length && !referred.size) return response;
    const answer = await response.text();
    const sent = given.length ? [...longTexts(body), ...longTexts(answer)] : [];
    sent.forEach((text, place) => referred.set(given[place], text));
    referred.forEach(remember);
    return new Response(answer.replace(REFERENCE, (_, digest) => referred.get(digest)) || null, response);
  };
})(window.srgm);
