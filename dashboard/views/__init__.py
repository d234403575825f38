"""The parts of the page. Each is composed once; after that, frames change its data alone."""
