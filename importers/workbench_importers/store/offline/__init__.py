"""Stores a large graph with Neo4j's offline importer, which builds a whole new store."""
