package org.graphworkbench.procedures;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.graphworkbench.projection.StoredGraph;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;

/**
 * An edge that exists only in a query's rows, as a relationship between real nodes for Browser to
 * draw. Neo4j sends an entity with a negative id as it is, without looking for it in the store.
 */
// The numeric ids are deprecated, but Neo4j and Browser tell entities apart by them.
@SuppressWarnings("removal")
record VirtualRelationship(Node start, Node end, Map<String, Object> properties)
    implements Relationship {
  private static final RelationshipType TYPE = RelationshipType.withName(StoredGraph.EDGE);

  /** Returns an id that follows from the two ends, and that JavaScript holds exactly. */
  @Override
  public long getId() {
    long mixed = (start.getId() * 0x9E3779B97F4A7C15L + end.getId()) * 0xBF58476D1CE4E5B9L;
    return -2 - (mixed >>> 12);
  }

  @Override
  public String getElementId() {
    return Long.toString(getId());
  }

  @Override
  public Node getStartNode() {
    return start;
  }

  @Override
  public Node getEndNode() {
    return end;
  }

  @Override
  public Node getOtherNode(Node node) {
    return node.equals(start) ? end : start;
  }

  @Override
  public Node[] getNodes() {
    return new Node[] {start, end};
  }

  @Override
  public RelationshipType getType() {
    return TYPE;
  }

  @Override
  public boolean isType(RelationshipType type) {
    return TYPE.name().equals(type.name());
  }

  @Override
  public boolean hasProperty(String key) {
    return properties.containsKey(key);
  }

  @Override
  public Object getProperty(String key) {
    if (!hasProperty(key)) {
      throw new NotFoundException("The edge has no property " + key);
    }
    return properties.get(key);
  }

  @Override
  public Object getProperty(String key, Object defaultValue) {
    return properties.getOrDefault(key, defaultValue);
  }

  @Override
  public Iterable<String> getPropertyKeys() {
    return properties.keySet();
  }

  @Override
  public Map<String, Object> getProperties(String... keys) {
    Map<String, Object> wanted = new HashMap<>(properties);
    wanted.keySet().retainAll(List.of(keys));
    return wanted;
  }

  @Override
  public Map<String, Object> getAllProperties() {
    return properties;
  }

  @Override
  public void setProperty(String key, Object value) {
    throw notStored();
  }

  @Override
  public Object removeProperty(String key) {
    throw notStored();
  }

  @Override
  public void delete() {
    throw notStored();
  }

  private static UnsupportedOperationException notStored() {
    return new UnsupportedOperationException("An edge of a query's graph is not stored.");
  }
}
