// Adds and removes rows of the size table. Listeners are on the document, since a refused form is swapped in anew.
document.addEventListener("click", ({ target }) => {
  if (target.matches("#add-size")) addSize();
  if (target.matches(".remove-size")) {
    target.closest(".size-row").remove();
    document.getElementById("add-size").focus();
    document.body.dispatchEvent(new Event("sizeRemoved"));
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("#id_units")) document.getElementById("sizes").dataset.units = target.value;
});

// htmx would drop an error page and leave the user guessing.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  detail.shouldSwap = true;
});

function addSize() {
  const total = document.getElementById("id_sizes-TOTAL_FORMS");
  const rows = document.getElementById("sizes");
  const index = freeIndex();
  const row = document.getElementById("empty-size").innerHTML;
  rows.insertAdjacentHTML("beforeend", row.replaceAll("__prefix__", index).replaceAll("__number__", index + 1));
  total.value = Math.max(total.value, index + 1);
  rows.lastElementChild.querySelector("input").focus();
  document.getElementById("add-size").disabled = index + 1 >= document.getElementById("id_sizes-MAX_NUM_FORMS").value;
}

function freeIndex() {
  const last = document.querySelector("#sizes .size-row:last-child input");
  return last ? Number(last.name.split("-")[1]) + 1 : 0;
}
