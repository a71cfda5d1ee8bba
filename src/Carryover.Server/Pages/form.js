// The form works without this. With it, answers appear in place, so the chosen files need not be chosen again.
const form = document.getElementById("plan");
const understood = document.getElementById("understood");
const refused = document.getElementById("refused");
let latest;

async function send(action, target) {
  latest?.abort();
  const request = (latest = new AbortController());
  refused.replaceChildren();
  target.textContent = "Reading…";
  form.elements.go.disabled = target === refused;
  try {
    const response = await fetch(action, { method: "POST", body: new FormData(form), headers: { Accept: "text/html" }, signal: request.signal });
    if (response.redirected || response.status === 401) {
      location.assign(response.redirected ? response.url : "/");
      return;
    }

    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    target.replaceChildren(...(page.getElementById("answer")?.childNodes ?? [`The server answered ${response.status}; try again shortly.`]));
  } catch {
    target.textContent = request.signal.aborted ? target.textContent : "The server could not be reached, or the file is too large for it.";
  } finally {
    form.elements.go.disabled = false;
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const checks = event.submitter?.hasAttribute("formaction");
  send(checks ? "/inspect" : "/jobs", checks ? understood : refused);
});
document.getElementById("source").addEventListener("change", () => send("/inspect", understood));
