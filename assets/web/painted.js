// Runs when the server sends a frame, or says that the one on screen is out of date.
// Bokeh loads a copy of this module for every call that comes before the first copy is ready, so
// what one call leaves for the next is kept on the page, and never in a variable here.
const PALE_AFTER_MS = 600

export default ({sent, ahead, painted}) => {
  const [frame, outOfDate] = sent.tags
  const page = document.body
  page.outOfDate = outOfDate
  page.unconfirmed = false
  clearTimeout(page.paling)
  page.classList.remove("gw-pale")
  if (outOfDate) page.paling = setTimeout(() => page.classList.add("gw-pale"), PALE_AFTER_MS)

  function report(frame) {
    if (frame <= (page.reportedFrame ?? 0)) return
    page.reportedFrame = frame
    // Bokeh paints on the animation frame after its data change. Tests and benchmarks read the count.
    requestAnimationFrame(() => setTimeout(() => {
      page.dataset.frame = frame
      painted.tags = [frame]
    }))
  }
  report(frame)

  if (!page.holdsFrames) holdFramesAhead(sent, ahead, report)
  page.holdsFrames = true
}
