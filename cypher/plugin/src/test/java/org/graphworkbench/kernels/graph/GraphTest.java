package org.graphworkbench.kernels.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.graphworkbench.kernels.eccentricity.Eccentricity;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.kernels.structure.Triangles;
import org.junit.jupiter.api.Test;

class GraphTest {
  private static final Job JOB = Job.withThreads(1);

  @Test
  void holdsExactlyTheDistinctEdges() {
    TestGraph.forEach(
        (sample, graph) ->
            assertInduced(
                sample, IntStream.range(0, sample.edges.vertices()).boxed().toList(), graph));
  }

  @Test
  void countsWeakComponents() {
    TestGraph.forEach(
        (sample, graph) -> {
          int[] label = IntStream.range(0, graph.vertexCount()).toArray();
          for (int e = 0; e < sample.edges.count(); e++) {
            int from = label[sample.edges.sources()[e]];
            int to = label[sample.edges.targets()[e]];
            Arrays.setAll(label, v -> label[v] == from ? to : label[v]);
          }
          assertEquals(Arrays.stream(label).distinct().count(), graph.componentCount());
        });
  }

  @Test
  void largestIsTheMostVerticesThatReachEachOther() {
    TestGraph.forEach(
        (sample, graph) -> {
          int n = graph.vertexCount();
          if (n > 100) {
            return;
          }
          double[][] d = IntStream.range(0, n).mapToObj(sample::distances).toArray(double[][]::new);
          List<Integer> best = List.of();
          for (int v = 0; v < n; v++) {
            int u = v;
            List<Integer> members =
                IntStream.range(0, n)
                    .filter(w -> Double.isFinite(d[u][w] + d[w][u]))
                    .boxed()
                    .toList();
            best = members.size() > best.size() ? members : best;
          }
          Graph largest = graph.largest(JOB);
          assertInduced(sample, best, largest);
          assertEquals(1, largest.componentCount());
          double[] found = Eccentricity.all(largest, sample.job);
          for (int v : best) {
            TestGraph.assertClose(
                best.stream().mapToDouble(w -> d[v][w]).max().orElseThrow(),
                found[largest.vertex(v)]);
          }
        });
  }

  @Test
  void doesNotDependOnTheOrderOfTheEdges() {
    TestGraph.forEach(
        (sample, graph) -> {
          Edges edges = sample.edges;
          List<Integer> order = new ArrayList<>(IntStream.range(0, edges.count()).boxed().toList());
          Collections.shuffle(order, new Random(1));
          // The entry past the count must be ignored.
          int[] sources =
              Arrays.copyOf(
                  order.stream().mapToInt(e -> edges.sources()[e]).toArray(), edges.count() + 1);
          int[] targets =
              Arrays.copyOf(
                  order.stream().mapToInt(e -> edges.targets()[e]).toArray(), edges.count() + 1);
          double[] weights =
              edges.weights() == null
                  ? null
                  : order.stream().mapToDouble(e -> edges.weights()[e]).toArray();
          Graph other =
              Graph.of(
                  new Edges(edges.vertices(), edges.count(), sources, targets, weights),
                  sample.directed,
                  JOB);
          assertEquals(graph.edgeCount(), other.edgeCount());
          assertArrayEquals(graph.out.offsets(), other.out.offsets());
          assertArrayEquals(graph.out.targets(), other.out.targets());
          assertArrayEquals(graph.out.weights(), other.out.weights());
          IntStream.range(0, edges.vertices())
              .forEach(v -> assertEquals(graph.rank(v), other.rank(v)));
        });
  }

  @Test
  void isTheSameFromSortedEdgesAndOnAnyNumberOfThreads() {
    int vertices = 3000;
    Random random = new Random(2);
    for (boolean directed : new boolean[] {false, true}) {
      long[] pairs =
          LongStream.generate(() -> (long) random.nextInt(vertices) * random.nextInt(vertices))
              .limit(600_000)
              .filter(pair -> directed || pair / vertices <= pair % vertices)
              .sorted()
              .distinct()
              .toArray();
      Edges sorted = edgesOf(pairs, vertices);
      Edges backwards =
          edgesOf(
              IntStream.range(0, pairs.length)
                  .mapToLong(e -> pairs[pairs.length - 1 - e])
                  .toArray(),
              vertices);
      assertTrue(sorted.isCanonical(directed) && !backwards.isCanonical(directed));
      Graph expected = Graph.of(backwards, directed, JOB);
      assertTrue(expected.out.arcs() > 5 << 16, "too few arcs for five slices");
      for (Edges edges : List.of(sorted, backwards)) {
        Job threads = Job.withThreads(5);
        Graph found = Graph.of(edges, directed, threads);
        assertSameRows(expected, found);
        assertSameRows(expected.largest(JOB), found.largest(threads));
      }
    }
  }

  private static Edges edgesOf(long[] pairs, int vertices) {
    return new Edges(
        vertices,
        pairs.length,
        Arrays.stream(pairs).mapToInt(pair -> (int) (pair / vertices)).toArray(),
        Arrays.stream(pairs).mapToInt(pair -> (int) (pair % vertices)).toArray(),
        Arrays.stream(pairs).asDoubleStream().toArray());
  }

  private static void assertSameRows(Graph expected, Graph found) {
    for (Adjacency[] pair :
        new Adjacency[][] {{expected.out, found.out}, {expected.in, found.in}}) {
      assertArrayEquals(pair[0].offsets(), pair[1].offsets());
      assertArrayEquals(pair[0].targets(), pair[1].targets());
      assertArrayEquals(pair[0].weights(), pair[1].weights());
    }
  }

  @Test
  void keepsEightBytesAnEdgeAndSixteenAVertex() {
    TestGraph.forEach(
        (sample, graph) -> {
          if (!graph.directed() && !graph.weighted()) {
            assertTrue(graph.bytes() <= 8 * graph.edgeCount() + 16L * graph.vertexCount() + 8);
          }
        });
  }

  @Test
  void mayHaveNoVertices() {
    for (boolean directed : new boolean[] {false, true}) {
      Graph graph = Graph.of(new Edges(0, 0, new int[0], new int[0], null), directed, JOB);
      assertEquals(0, graph.componentCount());
      assertEquals(0, graph.largest(JOB).vertexCount());
      assertEquals(0, Eccentricity.all(graph, JOB).length);
      assertEquals(0, Triangles.count(graph, JOB));
    }
  }

  @Test
  void rejectsWeightsWhoseSumOverflows() {
    Edges edges = new Edges(3, 2, new int[] {0, 1}, new int[] {1, 2}, new double[] {1e308, 1e308});
    assertThrows(IllegalArgumentException.class, () -> Graph.of(edges, true, JOB));
  }

  private static void assertInduced(TestGraph sample, List<Integer> ranks, Graph graph) {
    assertEquals(ranks.size(), graph.vertexCount());
    Set<Integer> kept = new HashSet<>(ranks);
    long arcs = 0;
    int loops = 0;
    for (int rank = 0; rank < sample.edges.vertices(); rank++) {
      int v = graph.vertex(rank);
      if (!kept.contains(rank)) {
        assertEquals(-1, v);
        continue;
      }
      assertEquals(rank, graph.rank(v));
      Map<Integer, Double> expected = new HashMap<>(sample.arcs.get(rank));
      expected.keySet().retainAll(kept);
      Double loop = expected.remove(rank);
      assertEquals(loop == null ? Double.NaN : loop, graph.loops.weight(rank));
      Map<Integer, Double> found = new HashMap<>();
      for (int arc = graph.out.offsets()[v]; arc < graph.out.offsets()[v + 1]; arc++) {
        found.put(graph.rank(graph.out.targets()[arc]), graph.out.weight(arc));
      }
      assertEquals(expected, found);
      arcs += expected.size();
      loops += loop == null ? 0 : 1;
    }
    assertEquals(loops, graph.selfLoopCount());
    assertEquals(loops + (sample.directed ? arcs : arcs / 2), graph.edgeCount());
  }
}
