package org.graphworkbench.procedures;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Relationship;

/** A path for Neo4j Browser to draw. It reads the store only if the caller yields it. */
final class LazyPath implements Path {
  /** Gives the relationship for one step of the path, counted from 0. */
  interface Steps {
    Relationship at(int step, Node from, Node to);
  }

  private final EntityLookup entities;
  private final Steps steps;
  private final long[] nodeIds;
  private List<Node> nodes;
  private List<Relationship> relationships;

  LazyPath(EntityLookup entities, long[] nodeIds, Steps steps) {
    this.steps = steps;
    this.entities = entities;
    this.nodeIds = nodeIds;
  }

  @Override
  public List<Node> nodes() {
    if (nodes == null) {
      nodes = IntStream.rangeClosed(0, length()).mapToObj(this::node).toList();
    }
    return nodes;
  }

  @Override
  public List<Relationship> relationships() {
    if (relationships == null) {
      relationships =
          IntStream.range(0, length())
              .mapToObj(i -> steps.at(i, nodes().get(i), nodes().get(i + 1)))
              .toList();
    }
    return relationships;
  }

  @Override
  public int length() {
    return nodeIds.length - 1;
  }

  @Override
  public Node startNode() {
    return node(0);
  }

  @Override
  public Node endNode() {
    return node(length());
  }

  @Override
  public Relationship lastRelationship() {
    return length() == 0 ? null : relationships().get(length() - 1);
  }

  @Override
  public Iterable<Node> reverseNodes() {
    return reversed(nodes());
  }

  @Override
  public Iterable<Relationship> reverseRelationships() {
    return reversed(relationships());
  }

  @Override
  public Iterator<Entity> iterator() {
    return IntStream.rangeClosed(0, 2 * length())
        .<Entity>mapToObj(i -> i % 2 == 0 ? nodes().get(i / 2) : relationships().get(i / 2))
        .iterator();
  }

  private Node node(int position) {
    Node node = entities.node(nodeIds[position]);
    if (node == null) {
      throw new NotFoundException("A node on the path was deleted meanwhile. Call again.");
    }
    return node;
  }

  private static <T> List<T> reversed(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.reverse(copy);
    return copy;
  }
}
