// The form works without this. With it, answers appear in place, so the chosen files need not be chosen again.
const form = document.getElementById("plan");
const understood = document.getElementById("understood");
const refused = document.getElementById("refused");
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

async function send(action, target) {
  latest?.abort();
  const request = (latest = new AbortController());
  refused.replaceChildren();
  if (target.querySelector("select")) {
    target.querySelector("summary").textContent = "Reading…";
  } else {
    target.textContent = "Reading…";
  }
  form.elements.go.disabled = target === refused;
  try {
    const headers = { Accept: "text/html", "Carryover-Heartbeat": "true" };
    const response = await fetch(action, { method: "POST", body: new FormData(form), headers, signal: request.signal });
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
    form.elements.go.disabled = false;
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const checks = event.submitter?.hasAttribute("formaction");
  send(checks ? "/inspect" : "/jobs", checks ? understood : refused);
});
document.getElementById("source").addEventListener("change", (event) => {
  // The columns that were picked belong to the file before.
  if (event.target.name === "history" || event.target.name === "sample") {
    understood.replaceChildren();
  }
  send("/inspect", understood);
});
