/**
 * A program that builds a new store with Neo4j's offline importer. It runs in a JVM of its own, and
 * the server never calls it.
 */
package org.graphworkbench.offline;
