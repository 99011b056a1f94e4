"""A synthetic passenger line, after those of Lamorgese and Mannino."""
