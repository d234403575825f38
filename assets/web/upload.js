// A button that sends one chosen file, in pieces that fit a websocket message.
const PIECE_BYTES = 3 * 2 ** 20

const asBase64 = blob => new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), {onerror: reject})
  reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1))
  reader.readAsDataURL(blob)
})

export function render({model, el}) {
  const input = Object.assign(document.createElement("input"), {type: "file", hidden: true})
  const button = Object.assign(document.createElement("button"), {className: "gw-button"})
  button.textContent = model.caption
  button.onclick = () => input.click()
  input.onchange = async () => {
    const [file] = input.files
    if (!file) return
    button.disabled = true
    try {
      // A file over the limit is only announced, and the server then says why it is refused.
      model.send_msg({name: file.name, size: file.size})
      for (let start = 0; start < file.size && file.size <= model.most_bytes; start += PIECE_BYTES) {
        model.send_msg({piece: await asBase64(file.slice(start, start + PIECE_BYTES))})
      }
    } finally {
      button.disabled = false
      input.value = ""
    }
  }
  el.append(input, button)
}
