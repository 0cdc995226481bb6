INSERT INTO people (name) VALUES ('Admin'), ('Travel editor'), ('Author'), ('Reviewer'), ('Banned user');

INSERT INTO sections (name) VALUES ('Travel'), ('Food'), ('Science');

INSERT INTO articles (section_id, author_id, state, locked, country, province, city, title, body) VALUES
    (1, 2, 'published', TRUE, NULL, NULL, NULL, 'How we choose our stories',
     'This article is locked, so not even the admin can change it.'),
    (1, 3, 'published', FALSE, 'Japan', 'Hokkaido', 'Hakodate', 'The slow train north',
     'It stops everywhere, which is the point of taking it.'),
    (2, 3, 'published', FALSE, 'Italy', 'Sicily', 'Palermo', 'Breakfast at the market',
     'Go early, and eat standing up.'),
    (3, 5, 'published', FALSE, NULL, NULL, NULL, 'Why ice floats',
     'Water is one of the few things that swell as they freeze.'),
    (3, 5, 'draft', FALSE, NULL, NULL, NULL, 'Notes on <script> & other tags',
     'Its author is banned, and so can read this draft but not edit it.'),
    (2, 3, 'in_review', FALSE, 'Canada', 'Québec', 'Montréal', 'In defence of the bagel',
     'The reviewer holds a role on this one article, and sees no other unpublished work.'),
    (1, 3, 'draft', FALSE, 'Italy', 'Tuscany', 'Siena', 'A walk between two hills',
     'The author may edit this draft, and the travel editor may publish it.');
