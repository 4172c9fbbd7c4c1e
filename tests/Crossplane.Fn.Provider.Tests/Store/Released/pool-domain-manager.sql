-- The one table of OpenOva's pool-domain-manager, which stores any text as an address.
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
    PRIMARY KEY (pool_domain, subdomain));
CREATE INDEX pool_allocations_expires_idx ON pool_allocations (expires_at) WHERE state = 'reserved';
CREATE INDEX pool_allocations_state_idx ON pool_allocations (pool_domain, state);

INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, created_by, load_balancer_ip, sovereign_fqdn) VALUES
    ('pool.example', 'oldco', 'active', now(), 'console', '192.0.2.10', ''),
    ('pool.example', 'typo', 'active', now(), 'console', '192.0.2.300', 'typo.example');
INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, created_by, expires_at, reservation_token) VALUES
    ('pool.example', 'late', 'reserved', now(), 'console', now() + '10 min', gen_random_uuid());
