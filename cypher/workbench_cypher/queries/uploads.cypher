// The steps by which a graph that is not stored reaches a projection. None of them writes.

// name: begin
CALL workbench.internal.beginUpload($protocol, $graph, $header, $options);

// name: part
CALL workbench.internal.uploadPart($protocol, $graph, $weighted, $array, $start, $values);

// name: release
CALL workbench.internal.releaseUpload($protocol, $graph, $weighted);
