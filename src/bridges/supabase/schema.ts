export const SCHEMA_SQL = `-- The mirror of the team's memory. It is safe to run this again.
create table if not exists public.memory_entries (
  project_id text not null,
  id text not null default gen_random_uuid()::text,
  branch text,
  scope text check (scope in ('feature', 'project')),
  content text not null,
  score double precision check (score between 1 and 10),
  status text
    check (status in ('observed', 'promoted', 'superseded', 'discarded')),
  recurrence_count integer check (recurrence_count >= 0),
  impact_score double precision check (impact_score between 1 and 10),
  specificity_score double precision check (specificity_score between 1 and 10),
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  primary key (project_id, id)
);

-- A push relies on updated_at to notice that a row has just been edited.
create or replace function public.stamp_memory_entry() returns trigger
language plpgsql set search_path = '' as $$
begin
  if new.updated_at <= old.updated_at then
    new.updated_at := greatest(now(), old.updated_at + interval '1 ms');
  end if;
  return new;
end $$;

create or replace trigger stamp_memory_entry
  before update on public.memory_entries
  for each row execute function public.stamp_memory_entry();

revoke all on public.memory_entries from anon, authenticated;
grant select, insert, update on public.memory_entries
  to authenticated, service_role;

-- A secret key reaches every row. A user reaches the projects that are listed
-- in their app_metadata, as in {"memory_projects": ["my-project"]}.
alter table public.memory_entries enable row level security;
drop policy if exists project_members on public.memory_entries;
create policy project_members on public.memory_entries to authenticated
  using ((select auth.jwt()) -> 'app_metadata' -> 'memory_projects' ? project_id);
`;
