// Talking to the server, and keeping a question in the page's address.

/** The answer to a question of the API. A refusal is thrown, with the server's message. */
export async function ask(name, parameters = {}) {
  let response;
  try {
    response = await fetch(`api/${name}`, { method: "POST", body: JSON.stringify(parameters) });
  } catch {
    throw new Error("the server does not answer; start `reach view` again");
  }
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** A question has the parameters of the API's `drawing`. Only `open` is a list. */
export function addressOf(question) {
  const pairs = Object.entries(question).flatMap(([name, value]) =>
    [value].flat().filter(Boolean).map((each) => `${name}=${escaped(String(each))}`));
  return `#${pairs.join("&")}`;
}

export function questionOf(address) {
  const question = {};
  for (const [name, text] of new URLSearchParams(address.slice(1))) {
    const value = unescaped(text);
    question[name] = name === "open" ? [...(question.open ?? []), value] : value;
  }
  return question;
}

// A byte of a label that is not UTF-8 arrives as half of a surrogate pair, which no address can
// hold. It is written as a NUL and its code, and so is a NUL itself.
function escaped(text) {
  const code = (letter) => `\0${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return encodeURIComponent(text.replace(/[\0\ud800-\udfff]/gu, code));
}

function unescaped(text) {
  return text.replace(/\0([0-9a-f]{4})/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** The expression for just this label. */
export function quoted(label) {
  const isPlain = /^[\w.+:@/-]+$/.test(label) && /^\w/.test(label) && !/^(and|or|not)$/.test(label);
  return isPlain ? label : `"${label.replace(/["\\]/g, "\\$&")}"`;
}
