-- A store as release ce94f51 leaves it. Never edit this file: a later release gets one of its own.
CREATE TABLE pool_migrations (version integer PRIMARY KEY, applied_at timestamptz NOT NULL);
CREATE TABLE pool_allocations (
    pool_domain text NOT NULL,
    subdomain text NOT NULL,
    state text NOT NULL CHECK (state IN ('reserved', 'active')),
    reserved_at timestamptz NOT NULL,
    expires_at timestamptz,
    sovereign_fqdn text,
    load_balancer_ip text,
    reservation_token uuid,
    created_by text NOT NULL,
    owner text,
    holder_token uuid,
    released_at timestamptz,
    dns_written text[],
    dns_published text,
    dns_pending_since timestamptz DEFAULT now(),
    dns_problem text,
    dns_detail text,
    PRIMARY KEY (pool_domain, subdomain));
CREATE INDEX pool_allocations_expires_idx ON pool_allocations (expires_at) WHERE state = 'reserved';
CREATE INDEX pool_allocations_state_idx ON pool_allocations (pool_domain, state);
CREATE INDEX pool_allocations_pending_idx ON pool_allocations (pool_domain, dns_pending_since)
    WHERE state = 'active' AND dns_pending_since IS NOT NULL;
CREATE TABLE pool_zones (pool_domain text PRIMARY KEY, other_records integer NOT NULL);
CREATE TABLE pool_dns_accounts (account text PRIMARY KEY, busy_until timestamptz NOT NULL);
CREATE TABLE pool_zone_snapshots (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    pool_domain text NOT NULL,
    taken_at timestamptz NOT NULL DEFAULT now(),
    content text NOT NULL,
    is_verified boolean NOT NULL DEFAULT true,
    harm text);

INSERT INTO pool_migrations VALUES (1, now()), (2, now()), (3, now());
INSERT INTO pool_zones VALUES ('pool.example', 2);
INSERT INTO pool_dns_accounts VALUES ('dynadot.example', now());
INSERT INTO pool_allocations VALUES
    ('pool.example', 'shop', 'active', '2026-12-01 08:00+00', NULL, 'shop.example', '192.0.2.11', NULL, 'console',
     NULL, '11111111-1111-4111-8111-111111111111', NULL, '{"sovereign 192.0.2.11"}', 'sovereign 192.0.2.11', NULL, NULL, NULL),
    ('pool.example', 'soon', 'reserved', '2026-12-02 08:00+00', '2999-01-01 00:00+00', NULL, NULL,
     '22222222-2222-4222-8222-222222222222', 'console', NULL, NULL, NULL, NULL, NULL, '2026-12-02 08:00+00', NULL, NULL),
    ('pool.example', 'blog', 'active', '2026-12-03 08:00+00', NULL, 'blog.pool.example', '192.0.2.12', NULL, 'crossplane',
     'hel/team-a/blog', NULL, NULL, '{"sovereign 192.0.2.12"}', 'sovereign 192.0.2.12', NULL, NULL, NULL),
    ('pool.example', 'taken', 'active', '2026-12-04 08:00+00', NULL, 'taken.pool.example', '192.0.2.13', NULL, 'crossplane',
     'hel/team-b/taken', NULL, NULL, '{}', NULL, '2026-12-04 08:00+00', 'Conflict', 'api.taken has a record of type CNAME.'),
    ('second.example', 'moving', 'active', '2026-12-05 08:00+00', NULL, NULL, '192.0.2.15', NULL, 'operator',
     NULL, '33333333-3333-4333-8333-333333333333', NULL, '{"compact 192.0.2.14","compact 192.0.2.15"}', 'compact 192.0.2.14',
     '2026-12-06 08:00+00', 'Unavailable', 'Dynadot answered with HTTP 503.'),
    ('second.example', 'going', 'active', '2026-12-07 08:00+00', NULL, NULL, '192.0.2.16', NULL, 'operator',
     NULL, '44444444-4444-4444-8444-444444444444', '2026-12-08 08:00+00', '{"compact 192.0.2.16"}', 'compact 192.0.2.16',
     '2026-12-08 08:00+00', NULL, NULL);
INSERT INTO pool_zone_snapshots (pool_domain, taken_at, content, is_verified, harm) VALUES
    ('pool.example', '2026-12-09 08:00+00',
     '{"zone":{"domain":"pool.example","records":[{"host":"","type":"A","value":"192.0.2.1"},'
     '{"host":"","type":"MX","value":"mx.pool.example","value2":"10"},{"host":"www","type":"CNAME","value":"pool.example"},'
     '{"host":"api.taken","type":"CNAME","value":"api.example"},{"host":"_dmarc","type":"TXT","value":"v=DMARC1\u003B p=none"},'
     '{"host":"*.old","type":"A","value":"192.0.2.17"}],"ttl":1800},'
     '"poolRecords":[{"host":"*.old","type":"A","value":"192.0.2.17"}]}',
     false, 'After pool.example was rewritten, _dmarc is missing.');
