package org.graphworkbench.projection;

import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.storageengine.api.txstate.EntityState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;

/**
 * Decides whether the writes of the caller's own transaction could have changed a selection. If
 * they could not, the selection is the committed one, and its projection can be shared. So a
 * statement can call a procedure and store its result, row after row, on one projection.
 */
final class UncommittedWrites {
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
    return changesVertices(state, selection, tokens) || changesEdges(state, selection, tokens);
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
            .anyMatch(label -> label >= 0 && !state.nodesWithLabelChanged(label).isEmpty())
        || changesProperty(state.modifiedNodes(), selection.idProperty(), tokens);
  }

  private static boolean changesEdges(
      ReadableTransactionState state, Selection selection, TokenRead tokens) {
    var relationships = state.addedAndRemovedRelationships();
    return relationships.getRemoved().notEmpty()
        || selection.types().isEmpty() && relationships.getAdded().notEmpty()
        || selection.types().stream()
            .mapToInt(tokens::relationshipType)
            .anyMatch(type -> type >= 0 && !state.relationshipsWithTypeChanged(type).isEmpty())
        || changesProperty(state.modifiedRelationships(), selection.weightProperty(), tokens);
  }

  private static boolean changesProperty(
      Iterable<? extends EntityState> modified, String property, TokenRead tokens) {
    int key = property == null ? -1 : tokens.propertyKey(property);
    if (key >= 0) {
      for (EntityState entity : modified) {
        if (entity.isPropertyAdded(key) || entity.isPropertyChangedOrRemoved(key)) {
          return true;
        }
      }
    }
    return false;
  }
}
