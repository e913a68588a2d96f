// Buttons that put a text on the clipboard. Only a click in the page itself may do that.
async function copy(text, parent) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page served over plain HTTP to another computer has no clipboard API.
    const field = document.createElement("textarea");
    field.value = text;
    parent.appendChild(field);
    field.select();
    const done = document.execCommand("copy");
    field.remove();
    return done;
  }
}

export default function ({ data, parentElement }) {
  const list = parentElement.querySelector(".copy-buttons");
  list.classList.toggle("in-a-row", data.inRow);
  list.replaceChildren(
    ...data.items.map(({ label, note, text }) => {
      const button = document.createElement("button");
      const [name, status] = ["span", "small"].map((tag) => document.createElement(tag));
      name.textContent = label;
      status.textContent = note;
      status.setAttribute("aria-live", "polite");
      button.append(name, status);
      button.disabled = !text;
      button.onclick = async () => {
        status.textContent = (await copy(text, list)) ? "Copied" : "The browser refused";
        setTimeout(() => (status.textContent = note), 2500);
      };
      return button;
    }),
  );
}
