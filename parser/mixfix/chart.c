/* Earley's algorithm (1970), with three economies.
 *
 * No edge is made for a mere prediction: a production is begun when its first element has been
 * found, if the expectation at that place allows it. No edge is made that the next token would
 * end. And a long right-nested list is closed in one step, after Leo (1991), which keeps the time
 * linear.
 *
 * Complete edges are taken first come, first served, and an edge keeps the first way in which it
 * was made. Of two readings that picks the one whose last argument is shorter, as Maude does.
 * Between overloaded operators, the order of preference.h decides. */
#include "parser/mixfix/chart.h"

#include "parser/mixfix/preference.h"
#include "parser/mixfix/raw_run.h"

enum {
    SHORTEST_SHORTCUT = 4,
    FIRST_SLOT_COUNT = 64,
    STEPS_BETWEEN_POLLS = 1 << 16,

    /* Unambiguous input takes a few steps and edges for each token. */
    STEP_ALLOWANCE = 60000000,
    EDGE_ALLOWANCE = 3000000,
    ALLOWANCE_PER_TOKEN = 200
};

typedef struct Queue {
    Edge *first;
    Edge *last;
} Queue;

/* Finds the edges made at the current place; a slot of an earlier place counts as empty. */
typedef struct Slot {
    Edge *edge;
    uint32_t dot;
    uint32_t stamp;
} Slot;

typedef struct Parser {
    Arena *arena;
    Tables *tables;
    Chart chart;
    bool with_unit_tuples;
    bool with_shortcuts;
    Expectation *empty;

    uint32_t place;
    const Name *token;       /* the one after the place, or NULL at the end */
    ProductionVector begins; /* with that token */
    CandidateVector candidates;
    size_t last_ending; /* the furthest place at which a raw run ends */
    Queue complete;
    Edge *waiting; /* the latest first */
    Queue scanned; /* the edges that take the token */

    Slot *slots;
    size_t slot_count;
    size_t slots_used;
    size_t steps;
    size_t next_poll;
    size_t edges;
} Parser;

static void enqueue(Queue *queue, Edge *edge)
{
    edge->next = NULL;
    *(queue->first == NULL ? &queue->first : &queue->last->next) = edge;
    queue->last = edge;
}

static bool accepts(const Element *element, const Production *production)
{
    return element->category == production->category && element->bound >= production->precedence;
}

static bool is_waiting_for(const Edge *waiting, const Production *production)
{
    return accepts(&waiting->production->elements[waiting->dot], production);
}

static bool ends_after_next(const Edge *waiting)
{
    return waiting->dot + 1 == waiting->production->length;
}

/* Whether the next token may follow the production's first `dot` elements. */
static bool can_go_on(const Parser *parser, const Production *production, uint32_t dot)
{
    if (dot == production->length) {
        return true;
    }
    const Name *token = production->elements[dot].token;
    return token != NULL ? token == parser->token
                         : parser->begins.count > 0 || parser->token == parser->tables->open;
}

/* Whether `outer` can begin with `inner`, which began at `origin` and ends here. */
static bool can_begin(const Parser *parser, const Production *outer, const Production *inner,
                      uint32_t origin)
{
    return can_go_on(parser, outer, 1) && outer->elements[0].bound >= inner->precedence &&
           expectation_allows(parser->chart.places[origin].expectation, outer);
}

static bool follows_parenthesis(const Parser *parser, uint32_t place)
{
    return place > 0 && parser->chart.tokens.items[place - 1].name == parser->tables->open;
}

/* Shortcuts */

/* Whether the same productions can begin with either edge. */
static bool are_alike(const Parser *parser, const Edge *one, const Edge *other)
{
    const Place *places = parser->chart.places;
    return one->production->category == other->production->category &&
           one->production->precedence == other->production->precedence &&
           places[one->origin].expectation == places[other->origin].expectation &&
           !follows_parenthesis(parser, other->origin);
}

static void join_run(Parser *parser, Edge *edge)
{
    edge->top = edge;
    edge->run_unit_tuples = edge->unit_tuples;
    if (!ends_after_next(edge) || follows_parenthesis(parser, edge->origin)) {
        return;
    }
    const Edge *above = NULL;
    for (const Edge *waiting = parser->chart.places[edge->origin].waiting; waiting != NULL;
         waiting = waiting->next) {
        if (is_waiting_for(waiting, edge->production)) {
            if (above != NULL) {
                return;
            }
            above = waiting;
        }
    }
    if (above != NULL && ends_after_next(above) && are_alike(parser, edge, above)) {
        edge->above = above;
        edge->top = above->top;
        edge->run_length = above->run_length + (above->run_length < SHORTEST_SHORTCUT);
        edge->run_unit_tuples += above->run_unit_tuples;
    }
}

/* The edges inside a run may be left out if no production could begin with them. */
static bool can_take_shortcut(const Parser *parser, const Edge *waiting)
{
    if (waiting->run_length < SHORTEST_SHORTCUT) {
        return false;
    }
    const Production *inner = waiting->production;
    const ProductionVector *outers = &parser->tables->categories[inner->category].begins;
    for (size_t i = 0; i < outers->count; i++) {
        if (can_begin(parser, outers->items[i], inner, waiting->origin)) {
            return false;
        }
    }
    return true;
}

/* Making edges */

/* Files an edge that ends here, and that the next token allows, by what it needs next. */
static void settle(Parser *parser, Edge *edge)
{
    if (edge->dot == edge->production->length) {
        enqueue(&parser->complete, edge);
        return;
    }
    const Element *element = &edge->production->elements[edge->dot];
    if (element->token != NULL) {
        edge->dot++;
        enqueue(&parser->scanned, edge);
        return;
    }
    Place *place = &parser->chart.places[parser->place];
    place->expectation =
        expectation_add(parser->tables, place->expectation, element->category, element->bound);
    if (parser->with_shortcuts) {
        join_run(parser, edge);
    }
    edge->next = parser->waiting;
    parser->waiting = edge;
}

static Slot *find_slot(const Parser *parser, const Edge *edge, uint32_t dot)
{
    size_t mask = parser->slot_count - 1;
    size_t index = hash_combine((uintptr_t)edge->production + dot, (uint64_t)edge->origin << 32);
    for (;; index++) {
        Slot *slot = &parser->slots[index & mask];
        if (slot->stamp != parser->place ||
            (slot->dot == dot && slot->edge->origin == edge->origin &&
             slot->edge->production == edge->production)) {
            return slot;
        }
    }
}

static void grow_slots(Parser *parser)
{
    const Slot *old = parser->slots;
    size_t count = parser->slot_count;
    parser->slots = ARENA_ARRAY(parser->arena, Slot, 2 * count);
    parser->slot_count = 2 * count;
    for (size_t i = 0; i < count; i++) {
        if (old[i].stamp == parser->place) {
            *find_slot(parser, old[i].edge, old[i].dot) = old[i];
        }
    }
}

static Edge *copy_edge(Parser *parser, const Edge *edge)
{
    parser->edges++;
    return arena_copy(parser->arena, edge, sizeof(Edge));
}

/* Plain parentheses win over one-element tuples without a word. */
static void add_way(Parser *parser, Edge *known, const Edge *way)
{
    if (way->unit_tuples < known->unit_tuples) {
        known->child = way->child;
        known->previous = way->previous;
        known->is_shortcut = way->is_shortcut;
        known->unit_tuples = way->unit_tuples;
        known->other = NULL;
    } else if (way->unit_tuples == known->unit_tuples && known->other == NULL) {
        known->other = copy_edge(parser, way);
    }
}

static void add_edge(Parser *parser, const Edge *edge)
{
    Slot *slot = find_slot(parser, edge, edge->dot);
    if (slot->stamp == parser->place) {
        add_way(parser, slot->edge, edge);
        return;
    }
    Edge *copy = copy_edge(parser, edge);
    *slot = (Slot){copy, edge->dot, parser->place};
    settle(parser, copy);
    if (++parser->slots_used * 2 > parser->slot_count) {
        grow_slots(parser);
    }
}

static void advance(Parser *parser, const Edge *waiting, const Edge *child)
{
    if (!can_go_on(parser, waiting->production, waiting->dot + 1)) {
        return;
    }
    bool is_shortcut = can_take_shortcut(parser, waiting);
    const Edge *goal = is_shortcut ? waiting->top : waiting;
    uint32_t before = is_shortcut ? waiting->run_unit_tuples : waiting->unit_tuples;
    add_edge(parser, &(Edge){.production = goal->production,
                             .dot = goal->dot + 1,
                             .origin = goal->origin,
                             .child = child,
                             .previous = waiting,
                             .unit_tuples = before + child->unit_tuples,
                             .is_shortcut = is_shortcut});
}

/* Begins a production whose first category, element `dot - 1`, is `child`. */
static void begin_around(Parser *parser, const Production *production, uint32_t dot,
                         const Edge *child)
{
    add_edge(parser, &(Edge){.production = production,
                             .dot = dot,
                             .origin = child->origin + 1 - dot,
                             .child = child,
                             .unit_tuples = child->unit_tuples});
}

/* Gives the edge to those that wait for it, and to parentheses around it. */
static void serve(Parser *parser, const Edge *edge)
{
    const Place *start = &parser->chart.places[edge->origin];
    const CategoryTables *category = &parser->tables->categories[edge->production->category];
    if (parser->token == parser->tables->close && category->qualified != NULL &&
        follows_parenthesis(parser, edge->origin) &&
        expectation_allows(start[-1].expectation, category->qualified)) {
        if (category->group != NULL) {
            begin_around(parser, category->group, 2, edge);
        }
        begin_around(parser, category->qualified, 2, edge);
    }
    for (const Edge *waiting = start->waiting; waiting != NULL; waiting = waiting->next) {
        parser->steps++;
        if (is_waiting_for(waiting, edge->production)) {
            advance(parser, waiting, edge);
        }
    }
}

static void use_complete_edge(Parser *parser, const Edge *edge)
{
    const Production *production = edge->production;
    const ProductionVector *outers = &parser->tables->categories[production->category].begins;
    CandidateVector *candidates = &parser->candidates;
    candidates->count = 0;
    for (size_t i = 0; i < outers->count; i++) {
        if (can_begin(parser, outers->items[i], production, edge->origin)) {
            VECTOR_PUSH(parser->arena, candidates, (Candidate){.production = outers->items[i]});
        }
    }
    size_t next = 0;
    if (candidates->count > 0) {
        preference_sort(&parser->chart, edge->origin, candidates);
        int64_t rank = preference_rank(&parser->chart, edge->origin, production->category);
        while (next < candidates->count && candidates->items[next].rank > rank) {
            begin_around(parser, candidates->items[next++].production, 1, edge);
        }
    }
    serve(parser, edge);
    while (next < candidates->count) {
        begin_around(parser, candidates->items[next++].production, 1, edge);
    }
}

/* Going through the input */

static bool has_allowance(Parser *parser)
{
    if (parser->steps++ >= parser->next_poll) {
        parser->next_poll = parser->steps + STEPS_BETWEEN_POLLS;
        context_poll(parser->arena->context);
    }
    size_t earned = (size_t)parser->place * ALLOWANCE_PER_TOKEN;
    parser->chart.gave_up =
        parser->steps > STEP_ALLOWANCE + earned || parser->edges > EDGE_ALLOWANCE + earned;
    return !parser->chart.gave_up;
}

/* Each length of the run gets a production of its own. */
static void begin_raw_runs(Parser *parser, const Production *pattern)
{
    size_t end = parser->place;
    while ((end = raw_run_next_end(pattern->symbol, parser->chart.tokens, parser->place, end)) >
           0) {
        Production *production =
            production_new(parser->arena, pattern->category, MEANING_RAW_RUN, 1);
        production->symbol = pattern->symbol;
        production->variant = (int)(end - parser->place);
        Place *place = &parser->chart.places[end];
        place->ending = copy_edge(parser, &(Edge){.production = production,
                                                  .dot = 1,
                                                  .origin = parser->place,
                                                  .next = place->ending});
        parser->last_ending = end > parser->last_ending ? end : parser->last_ending;
    }
}

static void begin_at_token(Parser *parser)
{
    const Expectation *expectation = parser->chart.places[parser->place].expectation;
    CandidateVector *candidates = &parser->candidates;
    candidates->count = 0;
    for (size_t i = 0; i < parser->begins.count; i++) {
        const Production *production = parser->begins.items[i];
        if (expectation_allows(expectation, production) &&
            (parser->with_unit_tuples || production->meaning != MEANING_UNIT_TUPLE)) {
            VECTOR_PUSH(parser->arena, candidates, (Candidate){.production = production});
        }
    }
    if (candidates->count > 1) {
        preference_sort(&parser->chart, parser->place, candidates);
    }
    for (size_t i = 0; i < candidates->count; i++) {
        const Production *production = candidates->items[i].production;
        if (production->meaning == MEANING_RAW_RUN) {
            begin_raw_runs(parser, production);
            continue;
        }
        Edge edge = {.production = production, .dot = 1, .origin = parser->place};
        edge.unit_tuples = production->meaning == MEANING_UNIT_TUPLE;
        enqueue(&parser->scanned, copy_edge(parser, &edge));
    }
}

/* Makes every edge that ends at the current place, given those in `arrived`. */
static void fill_place(Parser *parser, Edge *arrived)
{
    Chart *chart = &parser->chart;
    parser->complete = parser->scanned = (Queue){0};
    parser->waiting = NULL;
    parser->slots_used = 0;
    parser->token = NULL;
    parser->begins.count = 0;
    if (parser->place < chart->tokens.count) {
        parser->token = chart->tokens.items[parser->place].name;
        grammar_productions_of(chart->grammar, parser->token, parser->arena, &parser->begins);
    }
    while (arrived != NULL) {
        Edge *edge = arrived;
        arrived = edge->next;
        if (can_go_on(parser, edge->production, edge->dot)) {
            settle(parser, edge);
        }
    }
    for (const Edge *edge = parser->complete.first; edge != NULL && has_allowance(parser);
         edge = edge->next) {
        if (edge->production->category != CATEGORY_WHOLE) {
            use_complete_edge(parser, edge);
        } else if (parser->token == NULL) {
            chart->whole = edge;
        }
    }
    chart->places[parser->place].waiting = parser->waiting;
}

static Chart run(Parser parser, Category goal)
{
    Chart *chart = &parser.chart;
    chart->places = ARENA_ARRAY(parser.arena, Place, chart->tokens.count + 1);
    parser.slot_count = FIRST_SLOT_COUNT;
    parser.slots = ARENA_ARRAY(parser.arena, Slot, parser.slot_count);
    parser.next_poll = STEPS_BETWEEN_POLLS;
    parser.empty = expectation_empty(parser.tables);

    Production *whole = production_new(parser.arena, CATEGORY_WHOLE, MEANING_NONE, 1);
    whole->elements[0] = (Element){NULL, goal, PRECEDENCE_ANY};
    Edge *arrived = copy_edge(&parser, &(Edge){.production = whole});
    chart->places[0].expectation = parser.empty;
    for (;; parser.place++) {
        fill_place(&parser, arrived);
        if (parser.token == NULL || chart->gave_up) {
            break;
        }
        begin_at_token(&parser);
        Place *place = &chart->places[parser.place];
        place[1].expectation =
            parser.token == parser.tables->open
                ? expectation_inside_parentheses(parser.tables, place->expectation)
                : parser.empty;
        *(parser.scanned.first == NULL ? &parser.scanned.first : &parser.scanned.last->next) =
            place[1].ending;
        arrived = parser.scanned.first;
        if (arrived == NULL && parser.last_ending <= parser.place &&
            place[1].expectation == parser.empty) {
            break;
        }
    }
    chart->reached = parser.place;
    chart->effort = parser.steps;
    chart->whole = chart->gave_up ? NULL : chart->whole;
    return *chart;
}

/* One-element tuples are tried only if the input makes no sense without them. */
static Chart parse(Arena *arena, Chart input, Category goal, bool with_shortcuts)
{
    Parser parser = {.arena = arena,
                     .tables = grammar_tables(input.grammar),
                     .chart = input,
                     .with_shortcuts = with_shortcuts};
    Chart chart = run(parser, goal);
    if (chart.whole == NULL && !chart.gave_up && parser.tables->has_unit_tuples) {
        parser.with_unit_tuples = true;
        chart = run(parser, goal);
    }
    return chart;
}

Chart chart_parse(Arena *arena, Grammar *grammar, Bubble tokens, Category goal)
{
    return parse(arena, (Chart){.grammar = grammar, .tokens = tokens}, goal, true);
}

Chart chart_parse_plainly(Arena *arena, Grammar *grammar, Bubble tokens, Category goal)
{
    return parse(arena, (Chart){.grammar = grammar, .tokens = tokens}, goal, false);
}
