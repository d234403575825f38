// The server may send the frame for a slider's next step before that step is taken. It is held back
// here, and shown the moment that the slider gets there.
// Each frame says only what differs from the one before. So after a wrong guess the held frame is
// applied all the same, together with the next, and is never painted.
function holdFramesAhead(sent, ahead, report) {
  const doc = sent.document
  const apply = doc.apply_json_patch.bind(doc)
  const tagsOf = (patch, model) => patch.events.findLast(event => event.model?.id == model.id)?.new
  let held = null
  document.body.readyFor = () => held?.slider ? held.value : null // For the tests.

  function release() {
    const {patch, buffers} = held
    held = null
    const events = patch.events.filter(({model}) => !model || doc.get_model_by_id(model.id))
    apply({events}, buffers)
  }

  // A chart's axes go there and back, which would undo the planner's own zoom.
  function keepingZoom(change) {
    const models = new Set(held.patch.events.map(({model}) => doc.get_model_by_id(model?.id)))
    const ranges = [...models].filter(model => model?.type == "Range1d")
    const before = ranges.map(({start, end, reset_start, reset_end}) => [{start, end}, reset_start, reset_end])
    change()
    ranges.forEach((range, k) => {
      const [zoom, start, end] = before[k]
      if (range.reset_start == start && range.reset_end == end) range.setv(zoom)
    })
  }

  doc.apply_json_patch = (patch, buffers) => {
    const [guess, news] = [tagsOf(patch, ahead), tagsOf(patch, sent)]
    if (guess) {
      const [frame, slider, value] = guess
      held = {patch, buffers, frame, slider, value}
    } else if (held && news && news[0] != sent.tags[0]) {
      keepingZoom(() => { release(); apply(patch, buffers) })
    } else {
      if (held && news) held.slider = null
      apply(patch, buffers)
    }
  }

  // Anything else that the planner does makes the guess a wrong one.
  doc.on_change(({sync, model, attr, value}) => {
    if (!held || !sync) return
    if (attr == "value" && model.tags[0] === held.slider && Math.abs(value - held.value) < 1e-6) {
      const {frame} = held
      document.body.unconfirmed = true
      release()
      report(frame)
    } else {
      held.slider = null
    }
  })
}

