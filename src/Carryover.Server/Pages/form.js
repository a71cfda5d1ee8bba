// The forms work without this. With it, answers appear in place, so the chosen files need not be chosen again.
const UNREACHABLE = "The server could not be reached, or the file is too large for it.";
let inspection;

// An answer that takes long comes wrapped, behind line breaks that keep a proxy waiting.
async function answerOf(response) {
  if (response.headers.has("Carryover-Heartbeat")) {
    return response.json();
  }
  return { status: response.status, location: response.redirected ? response.url : null, body: await response.text() };
}

// The page that came back, or null if the browser is on its way to another.
async function post(action, body, signal) {
  const headers = { Accept: "text/html", "Carryover-Heartbeat": "true" };
  const answer = await answerOf(await fetch(action, { method: "POST", body, headers, signal }));
  if (answer.location || answer.status === 401) {
    location.assign(answer.location ?? "/");
    return null;
  }
  const page = new DOMParser().parseFromString(answer.body, "text/html");
  page.querySelectorAll("noscript").forEach((note) => note.remove());
  return { page, status: answer.status };
}

// What to show of an answer that is not the form again.
function refusalIn({ page, status }) {
  const explanation =
    status === 413
      ? "The file is over the limit of a proxy in front of this server; gzip it, or have that limit raised."
      : `The server answered ${status}; try again shortly.`;
  return page.getElementById("answer")?.childNodes ?? [explanation];
}

// Puts the server's form in the place of this one, with what only the browser knows.
function replace(form, fresh) {
  for (const input of form.querySelectorAll("input[type=file]")) {
    fresh.elements[input.name].files = input.files;
  }
  for (const group of form.querySelectorAll("details[id]")) {
    const same = fresh.querySelector(`[id="${group.id}"]`);
    if (same) {
      same.open = group.open || same.querySelector("[autofocus], [aria-invalid]") !== null;
    }
  }
  fresh.querySelector("#understood")?.replaceWith(form.querySelector("#understood"));
  form.replaceWith(fresh);
  fresh.querySelector("[autofocus]")?.focus();
}

async function submit(form, button) {
  // Taken first, since a disabled button sends no value.
  const body = new FormData(form, button);
  const editsRows = button.name === "add" || button.name === "remove";
  const status = document.createElement("span");
  status.role = "status";
  form.querySelector("span[role=status]")?.remove();
  button.after(status);
  if (editsRows) {
    form.querySelectorAll("input[type=file]").forEach((input) => body.delete(input.name));
  } else {
    status.textContent = "Reading your files…";
  }

  const buttons = form.querySelectorAll("button");
  buttons.forEach((each) => (each.disabled = true));
  try {
    const answer = await post(button.getAttribute("formaction") ?? form.getAttribute("action"), body);
    const fresh = answer?.page.querySelector(`form#${form.getAttribute("id")}`);
    if (fresh) {
      replace(form, fresh);
    } else {
      status.replaceChildren(...(answer ? refusalIn(answer) : []));
    }
  } catch {
    status.textContent = UNREACHABLE;
  } finally {
    buttons.forEach((each) => (each.disabled = false));
  }
}

// Only this part is replaced, since the user may be typing elsewhere meanwhile.
async function inspect(form) {
  const understood = form.querySelector("#understood");
  const status = understood.querySelector(".status");
  const result = understood.querySelector(".result");
  inspection?.abort();
  const { signal } = (inspection = new AbortController());
  status.textContent = "Reading the history…";
  try {
    const answer = await post("/inspect", new FormData(form), signal);
    if (answer) {
      const focused = result.contains(document.activeElement) ? document.activeElement.id : "";
      result.replaceChildren(...(answer.page.querySelector("#understood .result")?.childNodes ?? refusalIn(answer)));
      document.getElementById(focused)?.focus();
      status.textContent = "";
    }
  } catch {
    if (!signal.aborted) {
      status.textContent = UNREACHABLE;
    }
  }
}

document.addEventListener("submit", (event) => {
  if (event.target.matches("#plan, #adjust")) {
    event.preventDefault();
    if (event.submitter.getAttribute("formaction") === "/inspect") {
      inspect(event.target);
    } else {
      submit(event.target, event.submitter);
    }
  }
});

document.addEventListener("change", ({ target }) => {
  const isAnotherHistory = target.matches("#history, #sample");
  if (!isAnotherHistory && !target.closest("#understood, #reading, #settings-file")) {
    return;
  }

  // The columns that were picked belong to the file before.
  if (isAnotherHistory) {
    target.form.elements.sample.checked &&= target.id === "sample";
    inspection?.abort();
    target.form.querySelectorAll("#understood > *").forEach((part) => part.replaceChildren());
  }
  // Settings may be chosen for a list of shifts, which needs no history.
  if (target.form.elements.history.files.length > 0 || target.form.elements.sample.checked) {
    inspect(target.form);
  }
});

// Enter would otherwise press the form's first button, and make a plan.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("#backtest input")) {
    event.preventDefault();
    document.querySelector("#backtest button").click();
  }
});

for (const time of document.querySelectorAll("time")) {
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
