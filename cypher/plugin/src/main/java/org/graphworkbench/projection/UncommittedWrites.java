package org.graphworkbench.projection;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.function.Predicate;
import org.eclipse.collections.api.set.primitive.IntSet;
import org.eclipse.collections.impl.factory.primitive.IntSets;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.internal.schema.IndexDescriptor;
import org.neo4j.internal.schema.IndexType;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.storageengine.api.txstate.EntityState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;

/**
 * Decides whether the writes of the caller's own transaction could have changed a selection. If
 * they could not, the selection is the committed one, and its projection can be shared. So a
 * statement can call a procedure and store its result, row after row, on one projection.
 */
final class UncommittedWrites {
  /** Gives null or false for an index with no changes. Its name differs after Neo4j 5.26. */
  private static final Method INDEX_UPDATES =
      Arrays.stream(ReadableTransactionState.class.getMethods())
          .filter(method -> method.getName().matches("(get|has)IndexUpdates"))
          .findAny()
          .orElse(null);

  private UncommittedWrites() {}

  /** Returns false only if a scan would give the same with the writes as without them. */
  static boolean mayChange(Store store, Selection selection) {
    if (!store.kernel().dataRead().transactionStateHasChanges()) {
      return false;
    }
    // With roles, any label or property may decide what a user is allowed to read.
    var security = store.kernel().securityContext();
    if (!security.roles().isEmpty() || !(store.kernel() instanceof TxStateHolder holder)) {
      return true;
    }
    ReadableTransactionState state = holder.txState();
    TokenRead tokens = store.kernel().tokenRead();
    return changesVertices(state, selection, tokens)
        || changesEdges(store, state, selection)
        || changesIds(store, state, selection);
  }

  private static boolean changesVertices(
      ReadableTransactionState state, Selection selection, TokenRead tokens) {
    var nodes = state.addedAndRemovedNodes();
    // Without labels, the selection is every node but those with the labels of metadata.
    var labels = selection.labels().isEmpty() ? StoredGraph.METADATA_LABELS : selection.labels();
    return nodes.getRemoved().notEmpty()
        || selection.labels().isEmpty() && nodes.getAdded().notEmpty()
        || labels.stream()
            .mapToInt(tokens::nodeLabel)
            .anyMatch(label -> label >= 0 && !state.nodesWithLabelChanged(label).isEmpty());
  }

  /**
   * An index of the ids tells at once that none has changed. Without one, each call looks through
   * all the nodes that were written before it.
   */
  private static boolean changesIds(
      Store store, ReadableTransactionState state, Selection selection) {
    String property = selection.idProperty();
    boolean vouched =
        property != null
            && !selection.labels().isEmpty()
            && selection.labels().stream()
                .allMatch(label -> hasUnchangedIndex(store, state, label, property));
    return !vouched && changesProperty(store, state.modifiedNodes(), property, node -> true);
  }

  private static boolean hasUnchangedIndex(
      Store store, ReadableTransactionState state, String label, String property) {
    TokenRead tokens = store.kernel().tokenRead();
    int[] key = {tokens.propertyKey(property)};
    var indexes = store.kernel().schemaRead().indexesGetForLabel(tokens.nodeLabel(label));
    while (INDEX_UPDATES != null && indexes.hasNext()) {
      IndexDescriptor index = indexes.next();
      if (index.getIndexType() == IndexType.RANGE
          && Arrays.equals(index.schema().getPropertyIds(), key)) {
        try {
          Object updates = INDEX_UPDATES.invoke(state, index);
          return updates == null || Boolean.FALSE.equals(updates);
        } catch (ReflectiveOperationException failure) {
          throw new IllegalStateException("Neo4j did not tell an index's changes", failure);
        }
      }
    }
    return false;
  }

  private static boolean changesEdges(
      Store store, ReadableTransactionState state, Selection selection) {
    var relationships = state.addedAndRemovedRelationships();
    boolean anyType = selection.types().isEmpty();
    IntSet types = IntSets.immutable.of(store.typeTokens(selection));
    return relationships.getRemoved().notEmpty()
        || anyType && relationships.getAdded().notEmpty()
        || types.anySatisfy(type -> !state.relationshipsWithTypeChanged(type).isEmpty())
        || changesProperty(
            store,
            state.modifiedRelationships(),
            selection.weightProperty(),
            relationship -> anyType || types.contains(relationship.getType()));
  }

  private static <E extends EntityState> boolean changesProperty(
      Store store, Iterable<E> modified, String property, Predicate<E> maybeSelected) {
    int key = property == null ? -1 : store.kernel().tokenRead().propertyKey(property);
    if (key >= 0) {
      for (E entity : modified) {
        if ((entity.isPropertyAdded(key) || entity.isPropertyChangedOrRemoved(key))
            && maybeSelected.test(entity)) {
          return true;
        }
      }
    }
    return false;
  }
}
