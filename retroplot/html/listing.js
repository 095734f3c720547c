// The listing, one printer page at a time, and the pager that the cards use too.

/** Wire a section's pager to `show(index)`, which returns a label. Returns a way to turn to an index. */
function pager(section, count, show) {
  const [back, on, place, label] = section.querySelector(".pager").children;
  const turnTo = (index) => {
    place.value = index;
    back.disabled = place.valueAsNumber === 0;
    on.disabled = place.valueAsNumber === count - 1;
    place.ariaValueText = label.value = show(place.valueAsNumber);
  };
  place.max = count - 1;
  place.disabled = count === 1;
  place.oninput = () => turnTo(place.valueAsNumber);
  back.onclick = () => turnTo(place.valueAsNumber - 1);
  on.onclick = () => turnTo(place.valueAsNumber + 1);
  turnTo(0);
  return turnTo;
}

const listing = document.getElementById("listing");
if (listing) {
  pager(listing, job.pages.length, (index) => {
    listing.querySelector("pre").textContent = job.pages[index];
    return `Page ${index + 1} of ${job.pages.length}`;
  });
}
