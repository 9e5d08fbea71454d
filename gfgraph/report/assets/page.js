// The theme, the links between sections, downloads and copying.

const isDark = () => getComputedStyle(document.documentElement).colorScheme === "dark";
const showTheme = () => (byId("theme").ariaPressed = isDark());

byId("theme").addEventListener("click", () => {
  document.documentElement.dataset.theme = isDark() ? "light" : "dark";
  showTheme();
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", showTheme);
showTheme();

// Following these links would drop the start from the address.
for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    const section = byId(link.hash.slice(1));
    section.focus({ preventScroll: true });
    section.scrollIntoView();
  });
}

async function unpack(link) {
  const bytes = Uint8Array.from(atob(link.href.split(",")[1]), (letter) => letter.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const file = await new Response(text, { headers: { "Content-Type": "application/octet-stream" } }).blob();
  Object.assign(link, { href: URL.createObjectURL(file), download: link.download.slice(0, -".gz".length) });
}
if (window.DecompressionStream) document.querySelectorAll('a[download$=".gz"]').forEach(unpack);

byId("copy")?.addEventListener("click", async () => {
  const text = byId("latex");
  text.select();
  const copied = await navigator.clipboard?.writeText(text.value).then(() => true, () => false);
  byId("copied").value = copied ? "Copied." : "It is selected; copy it from there.";
});

for (const control of document.querySelectorAll(".scripted")) control.hidden = false;
