// The form works without this. With it, answers appear in place, so the chosen files need not be chosen again.
const form = document.getElementById("plan");
const understood = document.getElementById("understood");
const refused = document.getElementById("refused");
const refusedShifts = document.getElementById("refused-shifts");
const starters = form.querySelectorAll("button:not([formaction])");
let latest;

// An answer that takes long comes wrapped, behind line breaks that keep a proxy waiting.
async function answerOf(response) {
  if (response.headers.has("Carryover-Heartbeat")) {
    return response.json();
  }
  return { status: response.status, location: response.redirected ? response.url : null, body: await response.text() };
}

function explain(status) {
  return status === 413
    ? "The file is over the limit of a proxy in front of this server; gzip it, or have that limit raised."
    : `The server answered ${status}; try again shortly.`;
}

async function send(action, target, button) {
  // Taken first, since a disabled button sends no value.
  const body = new FormData(form, button);
  latest?.abort();
  const request = (latest = new AbortController());
  refused.replaceChildren();
  refusedShifts.replaceChildren();
  if (target.querySelector("select")) {
    target.querySelector("summary").textContent = "Reading…";
  } else {
    target.textContent = "Reading…";
  }
  starters.forEach((starter) => (starter.disabled = target !== understood));
  try {
    const headers = { Accept: "text/html", "Carryover-Heartbeat": "true" };
    const response = await fetch(action, { method: "POST", body, headers, signal: request.signal });
    const answer = await answerOf(response);
    if (answer.location || answer.status === 401) {
      location.assign(answer.location ?? "/");
      return;
    }
    const page = new DOMParser().parseFromString(answer.body, "text/html");
    target.replaceChildren(...(page.getElementById("answer")?.childNodes ?? [explain(answer.status)]));
  } catch {
    if (!request.signal.aborted) {
      target.textContent = "The server could not be reached, or the file is too large for it.";
    }
  } finally {
    starters.forEach((starter) => (starter.disabled = false));
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const button = event.submitter;
  if (button?.hasAttribute("formaction")) {
    send("/inspect", understood);
  } else {
    send("/jobs", button?.name === "kind" ? refusedShifts : refused, button);
  }
});
document.getElementById("source").addEventListener("change", (event) => {
  // The columns that were picked belong to the file before.
  if (event.target.name === "history" || event.target.name === "sample") {
    understood.replaceChildren();
  }
  // Settings may be chosen for a list of shifts, which needs no history.
  if (form.elements.history.files.length > 0 || form.elements.sample.checked) {
    send("/inspect", understood);
  }
});
