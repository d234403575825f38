// A button that sends the chosen files, in pieces that fit a websocket message.
const PIECE_BYTES = 3 * 2 ** 20

const asBase64 = blob => new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), {onerror: reject})
  reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1))
  reader.readAsDataURL(blob)
})

export function render({model, el}) {
  const input = Object.assign(document.createElement("input"), {type: "file", hidden: true, multiple: model.several})
  const button = Object.assign(document.createElement("button"), {className: "gw-button"})
  button.textContent = model.caption
  button.onclick = () => input.click()
  input.onchange = async () => {
    const files = [...input.files]
    if (!files.length) return
    const size = files.reduce((sum, file) => sum + file.size, 0)
    button.disabled = true
    try {
      if (size > model.most_bytes) {
        // Only announced: the server then says why it is refused.
        model.send_msg({name: files[0].name + (files.length > 1 ? ` (+${files.length - 1})` : ""), size})
        return
      }
      for (const file of files) {
        model.send_msg({name: file.name, size: file.size})
        for (let start = 0; start < file.size; start += PIECE_BYTES) {
          model.send_msg({piece: await asBase64(file.slice(start, start + PIECE_BYTES))})
        }
      }
      model.send_msg({finished: true})
    } finally {
      button.disabled = false
      input.value = ""
    }
  }
  el.append(input, button)
}
