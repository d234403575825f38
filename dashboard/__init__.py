"""All that a person sees: the page, the figures and the command line. Not a public interface."""
