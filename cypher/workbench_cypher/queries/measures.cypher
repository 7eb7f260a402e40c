// The calls of the engine neo4j. $graph is a stored graph's name, or a map that gives a selection
// or an upload.

// name: stats
CALL workbench.stats($graph, $options);

// name: radius
CALL workbench.radius($graph, $options) YIELD radius, center;

// name: diameter
CALL workbench.diameter($graph, $options) YIELD diameter, endpoints;

// name: bounded-radius
CALL workbench.radius($graph, $options) YIELD radius, center, lower, upper, timed_out;

// name: bounded-diameter
CALL workbench.diameter($graph, $options) YIELD diameter, endpoints, lower, upper, timed_out;

// name: path
CALL workbench.path($graph, $source, $target, $options) YIELD distance, path;

// name: path-each
UNWIND $pairs AS pair
CALL workbench.path($graph, pair[0], pair[1], $options) YIELD distance, path
RETURN distance, path;

// name: paths
CALL workbench.path($graph, $source, $target, $options) YIELD distance, paths, truncated;

// name: hop_plot
CALL workbench.hopPlot($graph, $options)
YIELD reachable_pairs, mean_distance, effective_diameter, hops, error;

// name: clustering
CALL workbench.clustering($graph, $options) YIELD average_clustering, transitivity;

// name: triangles
CALL workbench.triangles($graph, $options);

// name: columns
CALL workbench.internal.columns($protocol, $measure, $graph, $argument, $options);

// name: connected
CALL workbench.internal.connected($protocol, $graph, $options);

// name: threads
CALL workbench.internal.threads($protocol, $options);

// name: project
CALL workbench.internal.project($protocol, $graph, $options);

// name: clear-projections
CALL workbench.internal.forget($protocol);
