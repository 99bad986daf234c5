#include "tb/sim/sources/graph.h"

#include "tb/support/memory.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

static int compare_paths(const void *a, const void *b) {
    return strcmp(((const lcdv_vertex *)a)->path, ((const lcdv_vertex *)b)->path);
}

lcdv_vertex *lcdv_graph_find(const lcdv_graph *graph, const char *path) {
    lcdv_vertex **found = tfind(&(lcdv_vertex){.path = (char *)path}, &graph->by_path, compare_paths);
    return found ? *found : NULL;
}

lcdv_vertex *lcdv_graph_vertex(lcdv_graph *graph, const char *path) {
    lcdv_vertex *vertex = path ? lcdv_graph_find(graph, path) : NULL;
    if (vertex)
        return vertex;
    vertex = lcdv_allocate(1, sizeof *vertex);
    vertex->path = path ? lcdv_copy(path) : NULL;
    graph->vertices = lcdv_grow(graph->vertices, graph->vertex_count, sizeof(lcdv_vertex *));
    graph->vertices[graph->vertex_count++] = vertex;
    if (path && !tsearch(vertex, &graph->by_path, compare_paths))
        lcdv_out_of_memory();
    return vertex;
}

void lcdv_graph_link(lcdv_graph *graph, lcdv_slice from, lcdv_slice to, bool keeps_rate) {
    graph->edges = lcdv_grow(graph->edges, graph->edge_count, sizeof *graph->edges);
    graph->edges[graph->edge_count++] = (lcdv_edge){from, to, keeps_rate};
}

void lcdv_graph_clear(const lcdv_graph *graph) {
    for (size_t i = 0; i < graph->vertex_count; i++)
        graph->vertices[i]->reached = 0;
}

void lcdv_graph_reach(lcdv_slice slice, const char *cause) {
    if (!slice.vertex->reached)
        slice.vertex->cause = cause;
    slice.vertex->reached |= slice.bits;
}

void lcdv_graph_spread(const lcdv_graph *graph, bool at_one_rate) {
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = 0; i < graph->edge_count; i++) {
            const lcdv_edge *edge = &graph->edges[i];
            if ((edge->keeps_rate || !at_one_rate) && (edge->from.vertex->reached & edge->from.bits) &&
                (~edge->to.vertex->reached & edge->to.bits)) {
                lcdv_graph_reach(edge->to, edge->from.vertex->cause);
                grew = true;
            }
        }
    }
}

static void leave(void *vertex) {
    (void)vertex;
}

void lcdv_graph_free(lcdv_graph *graph) {
    tdestroy(graph->by_path, leave);
    for (size_t i = 0; i < graph->vertex_count; i++) {
        free(graph->vertices[i]->path);
        free(graph->vertices[i]);
    }
    free(graph->vertices);
    free(graph->edges);
    *graph = (lcdv_graph){0};
}
