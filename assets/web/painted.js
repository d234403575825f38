// Runs when the server sends a frame, or says that the one on screen is out of date.
const PALE_AFTER_MS = 600
let paling, reported

export default ({sent, painted}) => {
  const [frame, outOfDate] = sent.tags
  const page = document.body
  page.outOfDate = outOfDate
  clearTimeout(paling)
  page.classList.remove("gw-pale")
  if (outOfDate) paling = setTimeout(() => page.classList.add("gw-pale"), PALE_AFTER_MS)

  if (frame == 0 || frame == reported) return
  reported = frame
  // Bokeh paints on the animation frame after its data change. Tests and benchmarks read the count.
  requestAnimationFrame(() => setTimeout(() => {
    page.dataset.frame = frame
    painted.tags = [frame]
  }))
}
